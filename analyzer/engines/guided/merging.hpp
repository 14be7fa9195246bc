// Fewer disjuncts for the same set, by the pairwise merging of Bagnara, Hill and Zaffanella,
// "Widening operators for powerset domains". The solver tells whether a join is exact.
#pragma once

#include "analyzer/domains/domain.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert::guided {

// The union of the values, in which those whose join adds no integer point are joined.
Expr merged_union(std::vector<State> values, Solver& solver);

}  // namespace polycert::guided
