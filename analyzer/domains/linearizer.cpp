// Linearization: each non-linear subterm becomes a scratch variable, constrained by the ranges and
// residues of its operands. A division by a constant is tied to its dividend by the range of the
// remainder. A product gets the envelope of McCormick, "Computability of Global Solutions to
// Factorable Nonconvex Programs" (1976).
#include "analyzer/domains/linearizer.hpp"

#include <cassert>

#include "analyzer/domains/operators.hpp"
#include "analyzer/domains/ranges.hpp"
#include "analyzer/domains/value_lattice.hpp"

namespace polycert {

namespace {

// conditions.cpp uses the lower half of the domains' scratch variables.
constexpr Var first_scratch = domain_scratch + (Var{1} << 29);

// Larger bounds would become coefficients that make every later operation slow.
constexpr std::int64_t largest_corner = 16;

const Interval naturals{0, {}};

// The forms that small bounds show to be at least 0, as sign · (form - corner).
std::vector<std::pair<int, Integer>> corners(const Interval& range) {
  std::vector<std::pair<int, Integer>> found;
  if (range.lower && abs(*range.lower) <= largest_corner) found.emplace_back(1, *range.lower);
  if (range.upper && abs(*range.upper) <= largest_corner) found.emplace_back(-1, *range.upper);
  return found;
}

}  // namespace

LinearForm Linearizer::form_of(const Expr& e) {
  if (e.op() == Op::variable) return LinearForm::variable(e.var());
  if (e.is_constant()) return e.value();
  if (const auto at = known_.find(e.id()); at != known_.end()) return at->second;
  return known_.emplace(e.id(), compound(e)).first->second;
}

void Linearizer::assume(const Expr& comparison) {
  assert(comparison.is_comparison());
  const LinearForm smaller = form_of(comparison[0]);
  const LinearForm slack = form_of(comparison[1]) - smaller - (comparison.op() == Op::less ? 1 : 0);
  target_.constrain({{{slack, comparison.op() == Op::equal}}, {}});
  // The test may have settled the sign of a dividend.
  for (const auto& [division, quotient] : quotients_) {
    if (division.truncates) bound_remainder(division, quotient);
  }
}

LinearForm Linearizer::compound(const Expr& e) {
  assert(e.op() == Op::negate || is_binary_arithmetic(e.op()));
  const LinearForm a = form_of(e[0]);
  if (e.op() == Op::negate) return -a;
  const LinearForm b = form_of(e[1]);
  if (e.op() == Op::add) return a + b;
  if (e.op() == Op::subtract) return a - b;
  if (e.op() == Op::multiply) return product(a, b);
  const Interval divisors = target_.bounds(b);
  if (!divisors.is_point() || divisors.contains(0)) return by_variable(e.op(), a, b);
  const Integer& divisor = *divisors.lower;
  const LinearForm quotient = quotient_of({is_truncating(e.op()), a, abs(divisor)});
  return e.op() == Op::quotient || e.op() == Op::div ? quotient * divisor.sign()
                                                     : a - quotient * abs(divisor);
}

// A scratch variable for `a op b`, with the range and residue that those of the operands give.
LinearForm Linearizer::unknown(Op op, const LinearForm& a, const LinearForm& b) {
  const Residue residue = calculate(op, target_.residue(a), target_.residue(b));
  const Interval range = residue.hull_within(calculate(op, target_.bounds(a), target_.bounds(b)));
  if (range.is_point()) return *range.lower;
  scratch_.push_back(first_scratch + scratch_.size());
  LinearForm result = LinearForm::variable(scratch_.back());
  target_.constrain(confining(result, range, residue));
  return result;
}

LinearForm Linearizer::product(const LinearForm& a, const LinearForm& b) {
  const Interval a_range = target_.bounds(a);
  if (a.is_constant()) return b * a.constant();
  const Interval b_range = target_.bounds(b);
  if (b_range.is_point()) return a * *b_range.lower;
  if (a_range.is_point()) return b * *a_range.lower;
  LinearForm result = unknown(Op::multiply, a, b);
  if (a == b) {
    require(result - a);
    require(result + a);
  }
  // McCormick's envelope: a product of two factors that are at least 0 is at least 0.
  for (const auto& [a_sign, a_corner] : corners(a_range)) {
    for (const auto& [b_sign, b_corner] : corners(b_range)) {
      require((result - a * b_corner - b * a_corner + a_corner * b_corner) * (a_sign * b_sign));
    }
  }
  return result;
}

LinearForm Linearizer::by_variable(Op op, const LinearForm& a, const LinearForm& b) {
  assert(is_truncating(op) || is_euclidean(op));
  const Interval divisors = target_.bounds(b);
  const Interval dividends = target_.bounds(a);
  LinearForm result = unknown(op, a, b);
  if (is_euclidean(op) && divisors.contains(0)) return result;
  const int a_sign = naturals.includes(dividends)                         ? 1
                     : is_truncating(op) && naturals.includes(-dividends) ? -1
                                                                          : 0;
  const int b_sign = naturals.includes(divisors) ? 1 : naturals.includes(-divisors) ? -1 : 0;
  if (op == Op::quotient || op == Op::div) {
    if (a_sign != 0 && b_sign >= 0) require((a - result) * a_sign);
    if (a_sign != 0 && b_sign <= 0) require((a + result) * a_sign);
    return result;
  }
  if (a_sign != 0) require((a - result) * a_sign);
  if (b_sign != 0) {
    require(b * b_sign - 1 - result);
    require(b * b_sign - 1 + result);
  }
  return result;
}

LinearForm Linearizer::quotient_of(const Division& division) {
  assert(division.divisor > 0);
  if (division.divisor == 1) return division.dividend;
  const auto [at, is_new] = quotients_.try_emplace(division);
  if (is_new) {
    at->second =
        unknown(division.truncates ? Op::quotient : Op::div, division.dividend, division.divisor);
    bound_remainder(division, at->second);
  }
  return at->second;
}

void Linearizer::bound_remainder(const Division& division, const LinearForm& quotient) {
  const auto& [truncates, dividend, divisor] = division;
  const LinearForm rest = dividend - quotient * divisor;
  if (truncates) {
    const Interval known = target_.bounds(rest);
    if (known.lower && *known.lower > 0) require(quotient);
    if (known.upper && *known.upper < 0) require(-quotient);
  }
  const Op op = truncates ? Op::remainder : Op::mod;
  target_.constrain(confining(rest,
                              calculate(op, target_.bounds(dividend), Interval::point(divisor)),
                              calculate(op, target_.residue(dividend), Residue::point(divisor))));
}

}  // namespace polycert
