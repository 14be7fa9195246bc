#include "analyzer/ir/digraph.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

#include <algorithm>
#include <numeric>

namespace polycert {

namespace {

// Each edge carries its id.
using Rows = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, EdgeId,
                                                boost::no_property, Node, EdgeId>;
using Pairs = std::vector<std::pair<Node, Node>>;

Rows make_rows(std::size_t nodes, const Pairs& pairs) {
  std::vector<EdgeId> ids(pairs.size());
  std::iota(ids.begin(), ids.end(), 0);
  return {boost::edges_are_unsorted_multi_pass, pairs.begin(), pairs.end(), ids.begin(),
          static_cast<Node>(nodes)};
}

std::vector<EdgeId> row(const Rows& rows, Node node) {
  std::vector<EdgeId> ids;
  ids.reserve(out_degree(node, rows));
  for (auto [at, end] = out_edges(node, rows); at != end; ++at) ids.push_back(rows[*at]);
  return ids;
}

// Bourdoncle's decomposition: strong components, each split again without its head. The depth of
// recursion is that of the loops, not the length of the program.
class Decomposition {
 public:
  explicit Decomposition(const Digraph& graph) : graph_(graph), place_(graph.size(), outside) {}

  // `nodes` is sorted.
  Order order(const std::vector<Node>& nodes) {
    Order result;
    for (std::vector<Node>& members : strong_components(nodes)) {
      const Node head = head_of(members);
      const bool is_loop = members.size() > 1 || has_self_loop(head);
      std::erase(members, head);
      result.push_back({head, is_loop, members.empty() ? Order() : order(members)});
    }
    return result;
  }

 private:
  static constexpr Node outside = UINT32_MAX;

  // In topological order.
  std::vector<std::vector<Node>> strong_components(const std::vector<Node>& nodes) {
    for (Node i = 0; i < nodes.size(); ++i) place_[nodes[i]] = i;
    Pairs pairs;
    for (const Node node : nodes) {
      for (const EdgeId id : graph_.edges_from(node)) {
        const Node target = place_[graph_.edges()[id].to];
        if (target != outside) pairs.emplace_back(place_[node], target);
      }
    }
    for (const Node node : nodes) place_[node] = outside;
    const Rows rows = make_rows(nodes.size(), pairs);
    std::vector<Node> number(nodes.size());
    const Node count = boost::strong_components(
        rows, boost::make_iterator_property_map(number.begin(), get(boost::vertex_index, rows)));
    std::vector<std::vector<Node>> components(count);
    for (Node i = 0; i < nodes.size(); ++i) components[count - 1 - number[i]].push_back(nodes[i]);
    return components;
  }

  Node head_of(const std::vector<Node>& members) const {
    if (members.size() == 1) return members[0];
    for (const Node node : members) {
      for (const EdgeId id : graph_.edges_into(node)) {
        if (!std::ranges::binary_search(members, graph_.edges()[id].from)) return node;
      }
    }
    return members[0];
  }

  bool has_self_loop(Node node) const {
    return std::ranges::any_of(graph_.edges_from(node),
                               [&](EdgeId id) { return graph_.edges()[id].to == node; });
  }

  const Digraph& graph_;
  std::vector<Node> place_;
};

}  // namespace

struct Digraph::Storage {
  std::size_t nodes;
  std::vector<Edge> edges;
  Rows forward;
  Rows backward;
};

Digraph::Digraph(std::size_t nodes, std::vector<Edge> edges) {
  Pairs forward;
  Pairs backward;
  for (const Edge& edge : edges) {
    forward.emplace_back(edge.from, edge.to);
    backward.emplace_back(edge.to, edge.from);
  }
  storage_ = std::make_shared<const Storage>(
      Storage{nodes, std::move(edges), make_rows(nodes, forward), make_rows(nodes, backward)});
}

std::size_t Digraph::size() const { return storage_->nodes; }
const std::vector<Edge>& Digraph::edges() const { return storage_->edges; }
std::vector<EdgeId> Digraph::edges_into(Node node) const { return row(storage_->backward, node); }
std::vector<EdgeId> Digraph::edges_from(Node node) const { return row(storage_->forward, node); }

Digraph Digraph::reversed() const {
  std::vector<Edge> flipped = edges();
  for (Edge& edge : flipped) std::swap(edge.from, edge.to);
  return {size(), std::move(flipped)};
}

Order Digraph::weak_topological_order() const {
  if (size() == 0) return {};
  std::vector<Node> nodes(size());
  std::iota(nodes.begin(), nodes.end(), 0);
  return Decomposition(*this).order(nodes);
}

std::vector<Node> loop_heads(const Order& order) {
  std::vector<Node> heads;
  for (const Component& component : order) {
    if (!component.is_loop) continue;
    heads.push_back(component.head);
    for (const Node inner : loop_heads(component.body)) heads.push_back(inner);
  }
  return heads;
}

}  // namespace polycert
