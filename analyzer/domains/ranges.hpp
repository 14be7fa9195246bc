// Between sets of values and the linear facts that describe them.
#pragma once

#include "analyzer/numeric/linear.hpp"
#include "analyzer/numeric/residue.hpp"

namespace polycert {

// The values of its variable that a constraint on one variable allows.
Interval solutions_of(const Constraint& constraint);
// The constraints that keep `form` in `range`.
std::vector<Constraint> confining(const LinearForm& form, const Interval& range);
// The values of its form that a constraint allows.
inline Interval allowed_by(const Constraint& constraint) {
  return constraint.is_equality ? Interval::point(0) : Interval{0, {}};
}

// The facts that keep `form` in both sets.
Facts confining(const LinearForm& form, const Interval& range, const Residue& residue);
// The values of a form, in Interval or Residue, given those of each variable.
template <class Set>
Set evaluate(const LinearForm& form, const auto& values_of) {
  Set sum = Set::point(form.constant());
  for (const auto& term : form.terms())
    sum = sum + values_of(term.var) * Set::point(term.coefficient);
  return sum;
}

void append(Facts& facts, const Facts& more);

}  // namespace polycert
