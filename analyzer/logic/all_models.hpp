// Questions about all the models of a solver's formulas. Each leaves the solver as it was.
#pragma once

#include "analyzer/logic/solver.hpp"
#include "analyzer/numeric/interval.hpp"

namespace polycert {

// All-SAT with blocking clauses: the truth values that `atoms` have in each model, at one query
// each. Nothing if there are more than `limit`, or the solver gave no answer.
std::optional<std::vector<std::vector<bool>>> all_sat(Solver& solver,
                                                      const std::vector<Expr>& atoms,
                                                      std::size_t limit);

// Covers the values of `term` in all models, by galloping and then bisection. It is exact, short of
// a timeout or a bound that lies more than 2^256 from the first model's value.
Interval bounds_in_models(Solver& solver, const Expr& term);

}  // namespace polycert
