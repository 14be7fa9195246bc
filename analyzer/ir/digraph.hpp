// Directed graphs and their weak topological order. Boost.Graph stays behind this header.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace polycert {

using Node = std::uint32_t;
using EdgeId = std::uint32_t;

struct Edge {
  Node from = 0;
  Node to = 0;
};

// A node, or a loop: its head and the order of the rest of it.
struct Component {
  Node head = 0;
  bool is_loop = false;
  std::vector<Component> body;
};
using Order = std::vector<Component>;

// Immutable. An edge's id is its place in the list that made the graph.
class Digraph {
 public:
  Digraph() : Digraph(0, {}) {}
  Digraph(std::size_t nodes, std::vector<Edge> edges);

  std::size_t size() const;
  const std::vector<Edge>& edges() const;
  std::vector<EdgeId> edges_into(Node node) const;
  std::vector<EdgeId> edges_from(Node node) const;
  Digraph reversed() const;

  // Of all nodes, reachable or not. A loop's head is its lowest node that is entered from outside.
  Order weak_topological_order() const;

 private:
  struct Storage;
  std::shared_ptr<const Storage> storage_;
};

// The heads of all loops, nested ones too.
std::vector<Node> loop_heads(const Order& order);

}  // namespace polycert
