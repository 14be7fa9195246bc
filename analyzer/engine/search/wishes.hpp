// Models with small values, where there are any.
#pragma once

#include "analyzer/engine/solver.hpp"

namespace polycert::search {

// Like solver.check(), but each term's magnitude stays within as early one of the increasing
// `bounds` as a greedy search can keep it. Past the last bound it is free.
Answer check_preferring_small(Solver& solver, const std::vector<Expr>& terms,
                              const std::vector<Integer>& bounds);

// Bounds that suit the values of a counterexample.
std::vector<Integer> magnitudes();

}  // namespace polycert::search
