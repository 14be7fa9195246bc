// Dropping the conjuncts of an invariant that a proof does not need.
#pragma once

#include "analyzer/engine/solver.hpp"
#include "analyzer/ir/clauses.hpp"

namespace polycert {

// Invariants that are inductive too, and prove the same checks, which are sorted. Large ones, and
// those that the solver is slow on, come back as they are.
Interpretation pruned(const ClauseSystem& system, const Interpretation& invariants,
                      const std::vector<CheckId>& proved, Smt& smt, const Deadline& deadline);

}  // namespace polycert
