// Invariants as pictures: their projections on pairs of variables, and states of concrete runs.
#pragma once

#include "analyzer/frontend/while/program.hpp"
#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/graph.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Gives a plot to the report's invariant of each loop, as far as time allows.
void add_plots(const w::Program& program, const Graph& graph, const Interpretation& invariants,
               const Deadline& deadline, Report& report);

// The same for each predicate, without states. `names` names its parameters.
void add_plots(const ClauseSystem& system, const Interpretation& invariants,
               const std::function<std::string(Var)>& names, const Deadline& deadline,
               Report& report);

}  // namespace polycert
