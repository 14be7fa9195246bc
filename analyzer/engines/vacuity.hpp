// Vacuity detection: an assertion that no run reaches holds whatever it says, which usually means
// that assumptions contradict each other. The notion is from Beer, Ben-David, Eisner and Rodeh,
// "Efficient detection of vacuity in ACTL formulas".
#pragma once

#include "analyzer/frontend/while/program.hpp"
#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/graph.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert {

// Those of these assertions that a few random runs do not reach. It needs no solver.
// The graph may be that of the program's expansion.
std::vector<CheckId> missed_by_random_runs(const w::Program& program, const Graph& graph,
                                           std::vector<CheckId> assertions,
                                           const Deadline& deadline);

// Those of these sorted assertions to which the solver finds no path from the invariants.
std::vector<CheckId> unreachable_among(const Graph& graph, const std::vector<CheckId>& assertions,
                                       const Interpretation& invariants, Smt& smt,
                                       const Deadline& deadline);

}  // namespace polycert
