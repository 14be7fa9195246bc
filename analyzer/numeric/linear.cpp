// Sparse linear forms, and normal forms of constraints and congruences over the integers. An
// inequality is tightened by dividing it by the gcd of its coefficients and rounding its constant
// down, which is a Chvátal-Gomory cut.
#include "analyzer/numeric/linear.hpp"

#include <algorithm>
#include <cassert>

namespace polycert {

namespace {

// The invariant of LinearForm: terms are sorted by variable, and none is zero.
[[maybe_unused]] bool is_well_formed(const std::vector<LinearForm::Term>& terms) {
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (terms[i].coefficient.is_zero() || (i > 0 && terms[i - 1].var >= terms[i].var)) return false;
  }
  return true;
}

}  // namespace

LinearForm LinearForm::variable(Var var, const Integer& coefficient) {
  LinearForm form;
  form.add_term(var, coefficient);
  return form;
}

Integer LinearForm::coefficient(Var var) const {
  const auto at = std::ranges::lower_bound(terms_, var, {}, &Term::var);
  return at != terms_.end() && at->var == var ? at->coefficient : Integer(0);
}

std::vector<Var> LinearForm::variables() const {
  std::vector<Var> vars;
  vars.reserve(terms_.size());
  for (const Term& term : terms_) vars.push_back(term.var);
  return vars;
}

Integer LinearForm::content() const {
  Integer result = 0;
  for (const Term& term : terms_) {
    result = gcd(result, term.coefficient);
    if (result == 1) break;
  }
  return result;
}

void LinearForm::add_term(Var var, const Integer& coefficient) {
  if (coefficient.is_zero()) return;
  if (terms_.empty() || terms_.back().var < var) return terms_.push_back({var, coefficient});
  const auto at = std::ranges::lower_bound(terms_, var, {}, &Term::var);
  if (at->var != var) {
    terms_.insert(at, {var, coefficient});
  } else if ((at->coefficient += coefficient).is_zero()) {
    terms_.erase(at);
  }
}

void LinearForm::add_multiple(const LinearForm& other, const Integer& factor) {
  if (&other == this) {
    *this = *this * (factor + 1);
    return;
  }
  constant_ += other.constant_ * factor;
  for (const Term& term : other.terms_) add_term(term.var, term.coefficient * factor);
  assert(is_well_formed(terms_));
}

void LinearForm::divide(const Integer& divisor) {
  assert(!divisor.is_zero() && (content() % divisor).is_zero());
  for (Term& term : terms_) term.coefficient /= divisor;
  constant_ = floor_div(constant_, divisor);
}

void LinearForm::substitute(Var var, const LinearForm& value) {
  const Integer factor = coefficient(var);
  if (factor.is_zero()) return;
  add_term(var, -factor);
  add_multiple(value, factor);
}

LinearForm LinearForm::renamed(const std::function<Var(Var)>& rename) const {
  LinearForm result(constant_);
  for (const Term& term : terms_) result.add_term(rename(term.var), term.coefficient);
  assert(is_well_formed(result.terms_));
  return result;
}

LinearForm LinearForm::operator*(const Integer& factor) const {
  if (factor.is_zero()) return {};
  LinearForm result = *this;
  result.constant_ *= factor;
  for (Term& term : result.terms_) term.coefficient *= factor;
  return result;
}

bool Constraint::is_false() const {
  return form.is_constant() &&
         (is_equality ? !form.constant().is_zero() : form.constant().sign() < 0);
}

Constraint Constraint::tightened() const {
  if (form.is_constant()) return {is_false() ? -1 : 0, false};
  Integer divisor = form.content();
  if (is_equality) {
    if (!(form.constant() % divisor).is_zero()) return {-1, false};
    if (form.terms().front().coefficient.sign() < 0) divisor = -divisor;
  }
  Constraint result = *this;
  if (divisor != 1) result.form.divide(divisor);
  return result;
}

Congruence Congruence::normalized() const {
  assert(modulus > 0);
  const auto centred = [&](const Integer& value) {
    Integer rest = euclid_mod(value, modulus);
    return rest * 2 > modulus ? rest - modulus : rest;
  };
  LinearForm reduced(euclid_mod(form.constant(), modulus));
  for (const auto& term : form.terms()) reduced.add_term(term.var, centred(term.coefficient));
  const Integer divisor = gcd(reduced.content(), modulus);
  if (!(reduced.constant() % divisor).is_zero()) return {1, 2};
  const bool flip = !reduced.is_constant() && reduced.terms().front().coefficient.sign() < 0;
  reduced.divide(flip ? -divisor : divisor);
  reduced.set_constant(euclid_mod(reduced.constant(), modulus / divisor));
  return {reduced, modulus / divisor};
}

}  // namespace polycert
