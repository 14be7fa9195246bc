// Which variables may still be read.
#pragma once

#include "analyzer/ir/graph.hpp"

namespace polycert {

struct Liveness {
  std::vector<std::vector<Var>> dying;  // By edge: variables that are not needed after it.
  std::vector<std::vector<Var>> live;   // By node, sorted; filled in only where asked.
};

// Costs the total length of the live ranges, not nodes times variables.
Liveness analyze_liveness(const Graph& graph, const std::vector<Node>& asked);
// Nothing if that length passes the budget.
std::optional<Liveness> analyze_liveness(const Graph& graph, const std::vector<Node>& asked,
                                         std::size_t budget);

}  // namespace polycert
