// Dropping the conjuncts of an invariant that a proof does not need.
#pragma once

#include "analyzer/engine/conclusion.hpp"
#include "analyzer/engine/solver.hpp"

namespace polycert {

// Invariants that are inductive too, and prove the same checks. Large ones, and those that the
// solver is slow on, come back as they are.
Interpretation pruned(const ClauseSystem& system, const Conclusion& conclusion, Smt& smt,
                      const Deadline& deadline);

}  // namespace polycert
