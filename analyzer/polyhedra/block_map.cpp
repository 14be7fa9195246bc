// A persistent radix trie from variables to blocks, with eight children a node and path
// compression. It is the big-endian Patricia tree of Okasaki and Gill, "Fast Mergeable Integer
// Maps" (1998), with a wider digit.
#include "analyzer/polyhedra/block_map.hpp"

#include <array>
#include <bit>
#include <cassert>

#include "analyzer/polyhedra/block.hpp"

namespace polycert::polyhedra {

namespace {
constexpr unsigned digit_bits = 3;
constexpr unsigned fan_out = 1U << digit_bits;
}  // namespace

// Holds the variables that agree with `sample` above the digit at `shift`. Levels with a single
// child are skipped. A block is stored at its first variable, its leader, to which the others
// point: so replacing a block touches one leaf.
struct MapNode {
  MapNode(Var sample, unsigned shift) : sample(sample), shift(shift) {}

  bool is_leaf() const { return shift == 0; }
  bool covers(Var var) const { return (var ^ sample) >> shift < fan_out; }
  unsigned slot(Var var) const { return (var >> shift) % fan_out; }

  Var sample;
  std::uint8_t shift;
  std::uint8_t used = 0;  // A bit a slot.
  mutable bool known_tight = false;
  std::array<Var, fan_out> leaders{};
  std::array<Shared<Block>, fan_out> blocks;
  std::array<Shared<MapNode>, fan_out> children;
};

namespace {

const MapNode* find_leaf(const MapNode* node, Var var) {
  while (node && !node->is_leaf()) node = node->children[node->slot(var)].get();
  return node && node->covers(var) && (node->used >> node->slot(var) & 1) != 0 ? node : nullptr;
}

// Marks the variable as present, in a leaf that no other map shares.
MapNode& edit_leaf(Shared<MapNode>& root, Var var) {
  for (Shared<MapNode>* link = &root;;) {
    if (!*link) {
      *link = Shared<MapNode>::make(var, 0);
    } else if (!(*link)->covers(var)) {
      const Var sample = (*link)->sample;
      const unsigned shift = (std::bit_width(var ^ sample) - 1) / digit_bits * digit_bits;
      auto parent = Shared<MapNode>::make(var, shift);
      parent.edit().used = 1U << parent->slot(sample);
      parent.edit().children[parent->slot(sample)] = std::move(*link);
      *link = std::move(parent);
    }
    MapNode& node = link->edit();
    node.known_tight = false;
    node.used |= 1U << node.slot(var);
    if (node.is_leaf()) return node;
    link = &node.children[node.slot(var)];
  }
}

// Erases the first variables of `vars`, as many as lie below `link`.
void erase(Shared<MapNode>& link, std::span<const Var>& vars) {
  MapNode& node = link.edit();
  while (!vars.empty() && node.covers(vars[0])) {
    const unsigned slot = node.slot(vars[0]);
    if (node.is_leaf()) {
      vars = vars.subspan(1);
    } else {
      erase(node.children[slot], vars);
    }
    if (!node.children[slot]) node.used &= ~(1U << slot);
  }
  if (node.used == 0) {
    link = {};
  } else if (!node.is_leaf() && std::has_single_bit(node.used)) {
    link = std::move(node.children[std::countr_zero(node.used)]);
  }
}

void collect(const MapNode* node, Blocks& blocks) {
  if (!node) return;
  for (unsigned used = node->used; used != 0; used &= used - 1) {
    const unsigned slot = std::countr_zero(used);
    if (node->blocks[slot]) blocks.push_back(node->blocks[slot].get());
    if (!node->is_leaf()) collect(node->children[slot].get(), blocks);
  }
}

void collect_not_tight(const MapNode* node, Blocks& blocks) {
  if (!node || node->known_tight) return;
  const std::size_t before = blocks.size();
  for (unsigned used = node->used; used != 0; used &= used - 1) {
    const unsigned slot = std::countr_zero(used);
    const Block* block = node->blocks[slot].get();
    if (block && !block->is_tight()) blocks.push_back(block);
    collect_not_tight(node->children[slot].get(), blocks);
  }
  node->known_tight = blocks.size() == before;
}

void compare(const MapNode* a, const MapNode* b, Blocks& only_a, Blocks& only_b) {
  if (a == b) return;
  if (a && b && a->shift < b->shift) return compare(b, a, only_b, only_a);
  if (!a || !b || !a->covers(b->sample)) {
    collect(a, only_a);
    collect(b, only_b);
    return;
  }
  const bool level = a->shift == b->shift;
  const unsigned used_by_b = level ? b->used : 1U << a->slot(b->sample);
  for (unsigned used = a->used | used_by_b; used != 0; used &= used - 1) {
    const unsigned slot = std::countr_zero(used);
    if (!a->is_leaf()) {
      const MapNode* match = level                     ? b->children[slot].get()
                             : used_by_b == 1U << slot ? b
                                                       : nullptr;
      if (a->children[slot].get() != match) compare(a->children[slot].get(), match, only_a, only_b);
    } else if (a->blocks[slot].get() != b->blocks[slot].get()) {
      if (a->blocks[slot]) only_a.push_back(a->blocks[slot].get());
      if (b->blocks[slot]) only_b.push_back(b->blocks[slot].get());
    }
  }
}

// The check runs after each insertion and removal, so it visits at most this many variables.
constexpr std::size_t most_checked_variables = 16;

// The variable's leader holds a block that has the variable, and only that leader holds it.
bool is_valid_entry(const MapNode* root, const MapNode& leaf, unsigned slot) {
  const Var var = leaf.sample / fan_out * fan_out + slot;
  const Var leader = leaf.leaders[slot];
  const MapNode* home = find_leaf(root, leader);
  const Block* block = home ? home->blocks[leader % fan_out].get() : nullptr;
  if (!block || block->leader() != leader) return false;
  if (var != leader) return !leaf.blocks[slot] && std::ranges::binary_search(block->vars(), var);
  return std::ranges::all_of(block->vars(), [&](Var member) {
    const MapNode* found = find_leaf(root, member);
    return found && found->leaders[member % fan_out] == leader;
  });
}

bool is_valid_subtree(const MapNode* root, const MapNode& node, std::size_t& checked) {
  if (std::popcount(node.used) < (node.is_leaf() ? 1 : 2)) return false;
  for (unsigned slot = 0; slot < fan_out && checked < most_checked_variables; ++slot) {
    const MapNode* child = node.children[slot].get();
    if ((node.used >> slot & 1) == 0) {
      if (child || node.blocks[slot]) return false;
    } else if (node.is_leaf()) {
      ++checked;
      if (child || !is_valid_entry(root, node, slot)) return false;
    } else if (!child || child->shift >= node.shift || !node.covers(child->sample) ||
               node.slot(child->sample) != slot || !is_valid_subtree(root, *child, checked)) {
      return false;
    }
  }
  return true;
}

}  // namespace

BlockMap::BlockMap() = default;
BlockMap::BlockMap(const BlockMap& other) = default;
BlockMap::BlockMap(BlockMap&& other) noexcept = default;
BlockMap::~BlockMap() = default;

BlockMap& BlockMap::operator=(BlockMap other) noexcept {
  root_ = std::move(other.root_);
  return *this;
}

const Block* BlockMap::find(Var var) const {
  const MapNode* leaf = find_leaf(root_.get(), var);
  if (!leaf) return nullptr;
  const Var leader = leaf->leaders[var % fan_out];
  if (!leaf->covers(leader)) leaf = find_leaf(root_.get(), leader);
  return leaf->blocks[leader % fan_out].get();
}

Shared<Block> BlockMap::share(const Block& block) const {
  assert(find(block.leader()) == &block);
  return find_leaf(root_.get(), block.leader())->blocks[block.leader() % fan_out];
}

Blocks BlockMap::all() const {
  Blocks blocks;
  collect(root_.get(), blocks);
  return blocks;
}

Blocks BlockMap::not_tight() const {
  Blocks blocks;
  collect_not_tight(root_.get(), blocks);
  return blocks;
}

Difference BlockMap::difference(const BlockMap& other) const {
  Difference result;
  compare(root_.get(), other.root_.get(), result.ours, result.theirs);
  return result;
}

bool BlockMap::is_well_formed() const {
  std::size_t checked = 0;
  return !root_ || is_valid_subtree(root_.get(), *root_, checked);
}

void BlockMap::insert(Shared<Block> block) {
  assert(std::ranges::none_of(block->vars(), [&](Var var) { return find(var); }));
  const Var leader = block->leader();
  MapNode* leaf = &edit_leaf(root_, leader);
  const std::span<const Var> vars = block->vars();
  leaf->blocks[leader % fan_out] = std::move(block);
  for (const Var var : vars) {
    if (!leaf->covers(var)) leaf = &edit_leaf(root_, var);
    leaf->used |= 1U << (var % fan_out);
    leaf->leaders[var % fan_out] = leader;
  }
  assert(is_well_formed());
}

Shared<Block> BlockMap::remove(const Block& block) {
  assert(find(block.leader()) == &block);
  Shared<Block> removed =
      std::move(edit_leaf(root_, block.leader()).blocks[block.leader() % fan_out]);
  std::span<const Var> vars = removed->vars();
  erase(root_, vars);
  assert(vars.empty() && is_well_formed());
  return removed;
}

Block& BlockMap::edit(const Block& block) {
  assert(find(block.leader()) == &block);
  return edit_leaf(root_, block.leader()).blocks[block.leader() % fan_out].edit();
}

}  // namespace polycert::polyhedra
