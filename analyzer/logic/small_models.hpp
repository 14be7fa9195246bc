// Models with small values, where there are any. Bounds on the values are soft constraints, relaxed
// by unsatisfiable cores as in Fu and Malik, "On solving the partial MAX-SAT problem".
#pragma once

#include "analyzer/logic/solver.hpp"

namespace polycert {

// Like solver.check(), but each term's magnitude stays within as early one of the increasing
// `bounds` as a greedy search can keep it. Past the last bound it is free.
Answer check_preferring_small(Solver& solver, const std::vector<Expr>& terms,
                              const std::vector<Integer>& bounds);

// Bounds that suit the values of a counterexample.
std::vector<Integer> magnitudes();

}  // namespace polycert
