// Dropping the conjuncts of an invariant that a proof does not need, by unsatisfiable cores. It
// follows Ivrii, Gurfinkel and Belov, "Small inductive safe invariants".
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert {

// Invariants that are inductive too, and prove the same checks, which are sorted. Large ones, and
// those that the solver is slow on, come back as they are.
Interpretation pruned(const ClauseSystem& system, const Interpretation& invariants,
                      const std::vector<CheckId>& proved, Smt& smt, const Deadline& deadline);

}  // namespace polycert
