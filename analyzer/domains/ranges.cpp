#include "analyzer/domains/ranges.hpp"

#include <cassert>

namespace polycert {

Interval solutions_of(const Constraint& constraint) {
  assert(constraint.form.terms().size() == 1);
  const LinearForm& form = constraint.form;
  const Integer& slope = form.terms()[0].coefficient;
  if (!constraint.is_equality && slope == 1) return {-form.constant(), {}};
  if (!constraint.is_equality && slope == -1) return {{}, form.constant()};
  return exact_quotient(allowed_by(constraint) - Interval::point(form.constant()),
                        Interval::point(slope));
}

std::vector<Constraint> confining(const LinearForm& form, const Interval& range) {
  if (range.is_point()) return {Constraint::equal(form, *range.lower)};
  std::vector<Constraint> constraints;
  if (range.lower) constraints.push_back(Constraint::at_least(form, *range.lower));
  if (range.upper) constraints.push_back(Constraint::at_most(form, *range.upper));
  return constraints;
}

Facts confining(const LinearForm& form, const Interval& range, const Residue& residue) {
  const Interval hull = residue.hull_within(range);
  Facts facts{confining(form, hull), {}};
  if (!residue.is_empty() && residue.modulus() > 1 && !hull.is_point()) {
    facts.congruences.push_back({form - residue.rest(), residue.modulus()});
  }
  return facts;
}

void append(Facts& facts, const Facts& more) {
  facts.constraints.insert(facts.constraints.end(), more.constraints.begin(),
                           more.constraints.end());
  facts.congruences.insert(facts.congruences.end(), more.congruences.begin(),
                           more.congruences.end());
}

}  // namespace polycert
