// Hash-consing: a node is made only if no equal one is alive, so equal expressions are one node and
// compare in constant time. It follows Filliâtre and Conchon, "Type-safe modular hash-consing".
#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <mutex>

#include "analyzer/ir/expr.hpp"

namespace polycert {

// The living nodes, in chains by their hash. The public builders take no context, so the process
// has one table. It owns no node, and no result depends on what it holds.
class Expr::Table {
 public:
  // Never destroyed, since a static Expr may outlive any other object.
  static Table& instance() {
    static auto* const table = new Table;
    return *table;
  }

  std::shared_ptr<const Node> intern(Node node) {
    const std::size_t hash = hash_of(node);
    const std::lock_guard lock(mutex_);
    // Not const: converting a weak pointer makes a brief owner, which could be the last one, and
    // would then wait for the mutex that this thread holds.
    for (Entry* entry = chain(hash); entry != nullptr; entry = entry->next) {
      if (entry->hash != hash || !is_same(*entry, node)) continue;
      // Null while another thread is destroying it.
      if (std::shared_ptr<const Node> known = entry->weak_from_this().lock()) return known;
    }
    if (size_ == chains_.size()) grow();
    auto entry = std::make_shared<Entry>(std::move(node), hash);
    link(*entry);
    ++size_;
    return entry;
  }

 private:
  struct Entry : Node, std::enable_shared_from_this<Entry> {
    Entry(Node node, std::size_t hash) : Node(std::move(node)), hash(hash) {}
    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;
    ~Entry() { instance().remove(*this); }

    std::size_t hash;
    Entry* next = nullptr;
  };

  static std::size_t hash_of(const Node& node) {
    std::size_t seed = node.value.hash();
    boost::hash_combine(seed, node.op);
    boost::hash_combine(seed, node.type.hash());
    for (const Expr& operand : node.operands) boost::hash_combine(seed, operand.id());
    return seed;
  }

  static bool is_same(const Node& a, const Node& b) {
    return a.op == b.op && a.value == b.value && a.type == b.type &&
           std::ranges::equal(a.operands, b.operands, {}, &Expr::id, &Expr::id);
  }

  Entry*& chain(std::size_t hash) { return chains_[hash & (chains_.size() - 1)]; }
  void link(Entry& entry) { entry.next = std::exchange(chain(entry.hash), &entry); }

  void grow() {
    for (Entry* entry : std::exchange(chains_, std::vector<Entry*>(2 * chains_.size()))) {
      while (entry != nullptr) link(*std::exchange(entry, entry->next));
    }
  }

  void remove(const Entry& entry) {
    const std::lock_guard lock(mutex_);
    Entry** place = &chain(entry.hash);
    while (*place != &entry) place = &(*place)->next;
    *place = entry.next;
    --size_;
  }

  std::mutex mutex_;
  std::vector<Entry*> chains_ = std::vector<Entry*>(1024);  // A power of two.
  std::size_t size_ = 0;
};

Expr::Expr(Node node) : node_(Table::instance().intern(std::move(node))) {}

}  // namespace polycert
