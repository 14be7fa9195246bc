// Dropping the conjuncts of an invariant that a proof does not need.
#pragma once

#include "analyzer/engine/solver.hpp"
#include "analyzer/ir/clauses.hpp"

namespace polycert {

// `invariants` are inductive, and exclude the queries of the checks in `proved`; so is and does the
// result. Large invariants, and those that the solver is slow on, come back as they are.
Interpretation pruned(const ClauseSystem& system, Interpretation invariants,
                      const std::vector<CheckId>& proved, Smt& smt, const Deadline& deadline);

}  // namespace polycert
