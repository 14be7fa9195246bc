// Bounds on accumulators. If a round of a loop adds at most h to s and at least 1 to i, then
// s - h·i never grows. Widening misses this where h is met only in the last rounds, as in `s += i`.
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert {

// Invariants that are inductive together with `known`. A loop with another inside gets none.
Interpretation bounds_by_rates(const ClauseSystem& system, const Interpretation& known, Smt& smt,
                               const Deadline& deadline);

}  // namespace polycert
