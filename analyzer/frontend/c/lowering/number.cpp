#include "analyzer/frontend/c/lowering/number.hpp"

namespace polycert::c {
namespace {

Number condition(const std::string& text) { return {"(" + text + ")", {0, 1}}; }

std::string side(const Number& number) {
  return number.is_atom() ? number.operand() : number.text();
}

// `difference` against 0, with the variables on the left and no common factor.
Number against_zero(const Number& difference, bool is_equation) {
  Integer factor = 0;
  for (const auto& [atom, coefficient] : difference.terms()) factor = gcd(factor, coefficient);
  const bool is_mirrored = difference.terms().begin()->second < 0;
  if (is_mirrored) factor = -factor;
  const Integer bound = -difference.constant();
  const std::string left = side((difference + bound).divided_by(factor).value());
  if (is_equation) {
    return (bound % factor).is_zero() ? condition(left + " = " + (bound / factor).str()) : 0;
  }
  return is_mirrored ? condition(left + " >= " + ceil_div(bound, factor).str())
                     : condition(left + " <= " + floor_div(bound, factor).str());
}

}  // namespace

Range Range::of_bits(unsigned width, bool is_signed) {
  const Integer low = is_signed ? -Integer::power_of_two(width - 1) : 0;
  return {low, low + Integer::power_of_two(width) - 1};
}

Range Range::of_offsets() { return of_bits(200, true); }

Number Number::within(const Range& range) const {
  Number result = *this;
  const Range both{std::max(range_.low, range.low), std::min(range_.high, range.high)};
  // If nothing is left, no run gets here.
  if (!is_constant() && both.low <= both.high) result.range_ = both;
  return result;
}

std::optional<Number> Number::divided_by(const Integer& divisor) const {
  if (!(constant_ % divisor).is_zero()) return std::nullopt;
  Number result = divisor < 0 ? times(-1) : *this;
  const Integer size = abs(divisor);
  for (auto& [atom, coefficient] : result.terms_) {
    if (!(coefficient % size).is_zero()) return std::nullopt;
    coefficient /= size;
  }
  result.constant_ /= size;
  result.range_ = {ceil_div(result.range_.low, size), floor_div(result.range_.high, size)};
  return result;
}

std::string Number::text() const {
  if (is_atom() && terms_.begin()->first.starts_with('(')) {
    return terms_.begin()->first.substr(1, terms_.begin()->first.size() - 2);
  }
  std::string text;
  const auto add = [&](const Integer& coefficient, const std::string& atom) {
    text += coefficient < 0 ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
    const std::string size = abs(coefficient).str();
    text += atom.empty() ? size : size == "1" ? atom : size + " * " + atom;
  };
  for (const int sign : {1, -1}) {
    for (const auto& [atom, coefficient] : terms_) {
      if (coefficient.sign() == sign) add(coefficient, atom);
    }
  }
  if (text.empty() || !constant_.is_zero()) add(constant_, "");
  return text;
}

std::string Number::operand() const {
  if (is_atom()) return terms_.begin()->first;
  return is_constant() ? text() : "(" + text() + ")";
}

Number operator+(Number a, const Number& b) {
  for (const auto& [atom, coefficient] : b.terms_) {
    if ((a.terms_[atom] += coefficient).is_zero()) a.terms_.erase(atom);
  }
  a.constant_ += b.constant_;
  a.range_ = {a.range_.low + b.range_.low, a.range_.high + b.range_.high};
  return a.is_constant() ? Number(a.constant_) : a;
}

Number Number::times(const Integer& factor) const {
  if (factor.is_zero()) return 0;
  Number result = *this;
  for (auto& [atom, coefficient] : result.terms_) coefficient *= factor;
  result.constant_ *= factor;
  result.range_ = {range_.low * factor, range_.high * factor};
  if (factor < 0) std::swap(result.range_.low, result.range_.high);
  return result;
}

Number at_most(const Number& a, const Number& b) {
  const Number difference = a - b;
  if (difference.range().high <= 0) return 1;
  if (difference.range().low > 0) return 0;
  if (a.is_constant() || b.is_constant()) return against_zero(difference, false);
  return condition(side(a) + " <= " + side(b));
}

Number less(const Number& a, const Number& b) {
  const Number result = at_most(a + 1, b);
  if (result.is_constant() || !a.is_atom() || !b.is_atom()) return result;
  return condition(a.operand() + " < " + b.operand());
}

Number equal(const Number& a, const Number& b) {
  const Number difference = a - b;
  if (difference.range().low > 0 || difference.range().high < 0) return 0;
  if (difference.is_constant()) return 1;
  const bool is_condition = a.is_atom() && a.operand().starts_with('(');
  if (is_condition && b.is_constant()) return b.is(1) ? a : b.is(0) ? !a : 0;
  if (a.is_atom() && b.is_atom()) return condition(a.operand() + " = " + b.operand());
  return against_zero(difference, true);
}

Number is_within(const Number& a, const Range& range) {
  return at_most(range.low, a) && at_most(a, range.high);
}

Number operator!(const Number& operand) {
  if (operand.is_constant()) return operand.is(0) ? 1 : 0;
  return condition("!" + operand.operand());
}

Number operator&&(const Number& a, const Number& b) {
  if (a.is_constant()) return a.is(0) ? a : b;
  if (b.is_constant()) return b.is(0) ? b : a;
  return condition(a.operand() + " & " + b.operand());
}

Number operator||(const Number& a, const Number& b) {
  if (a.is_constant()) return a.is(0) ? b : a;
  if (b.is_constant()) return b.is(0) ? a : b;
  return condition(a.operand() + " | " + b.operand());
}

}  // namespace polycert::c
