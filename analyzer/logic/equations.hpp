// Elimination of an integer variable by a linear equation.
#pragma once

#include <optional>

#include "analyzer/numeric/linear.hpp"

namespace polycert {

// Takes `var` out of every fact by `equation` = 0. Where its coefficient is not 1 or -1, a
// congruence is added to say that the variable's value is whole.
void eliminate_by(Facts& facts, LinearForm equation, Var var);

// A variable from `first` on whose coefficient in `equation` is 1 or -1, and the form that it
// equals.
struct Solution {
  Var var;
  LinearForm value;
};
std::optional<Solution> solve_for_unit(const LinearForm& equation, Var first = 0);

}  // namespace polycert
