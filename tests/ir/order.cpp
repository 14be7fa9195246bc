#include <catch2/catch.hpp>

#include "analyzer/ir/digraph.hpp"
#include "analyzer/numeric/dice.hpp"

using namespace polycert;

TEST_CASE("a weak topological order sends every backward edge to the head of a loop around it") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    Dice dice(seed);
    constexpr int nodes = 9;
    std::vector<Edge> edges(dice.below(20));
    for (Edge& edge : edges) edge = {Node(dice.below(nodes)), Node(dice.below(nodes))};
    std::vector<int> rank(nodes, -1);
    std::vector<int> loop_end(nodes, -1);
    int next = 0;
    const std::function<void(const Order&)> walk = [&](const Order& order) {
      for (const Component& component : order) {
        rank[component.head] = next++;
        walk(component.body);
        if (component.is_loop) loop_end[component.head] = next;
      }
    };
    walk(Digraph(nodes, edges).weak_topological_order());
    REQUIRE(next == nodes);
    for (const auto& [from, to] : edges)
      REQUIRE((rank[from] < rank[to] || rank[from] < loop_end[to]));
  }
}
