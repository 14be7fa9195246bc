// States that concrete runs of a program reach.
#pragma once

#include "analyzer/frontend/while/program.hpp"
#include "analyzer/ir/graph.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Scalars and lengths, before one statement.
struct Watch {
  Node node = 0;
  std::vector<Var> variables;
};

// For each watch, a few hundred different states. The same on every call.
std::vector<std::vector<Plot::Sample>> sample_states(const w::Program& program, const Graph& graph,
                                                     const std::vector<Watch>& watches);

}  // namespace polycert
