// Fewer disjuncts for the same set.
#pragma once

#include "analyzer/domains/domain.hpp"
#include "analyzer/engine/solver.hpp"

namespace polycert::guided {

// The union of the values, in which those whose join adds no integer point are joined.
Expr merged_union(std::vector<State> values, Solver& solver);

}  // namespace polycert::guided
