#include "analyzer/logic/equations.hpp"

#include <cassert>

namespace polycert {

void eliminate_by(Facts& facts, LinearForm equation, Var var) {
  assert(!equation.coefficient(var).is_zero());
  if (equation.coefficient(var) < 0) equation = -equation;
  const Integer scale = equation.coefficient(var);
  const auto eliminate = [&](LinearForm& form) {
    const Integer factor = form.coefficient(var);
    if (factor.is_zero()) return false;
    if (scale != 1) form = form * scale;
    form.add_multiple(equation, -factor);
    return true;
  };
  for (Constraint& constraint : facts.constraints) {
    if (eliminate(constraint.form)) constraint = constraint.tightened();
  }
  for (Congruence& congruence : facts.congruences) {
    if (eliminate(congruence.form)) congruence.modulus *= scale;
  }
  if (scale != 1) facts.congruences.push_back(Congruence{equation, scale}.normalized());
}

std::optional<Solution> solve_for_unit(const LinearForm& equation, Var first) {
  for (const auto& [var, coefficient] : equation.terms()) {
    if (var < first || abs(coefficient) != 1) continue;
    return Solution{var, LinearForm::variable(var) - equation * coefficient};
  }
  return std::nullopt;
}

}  // namespace polycert
