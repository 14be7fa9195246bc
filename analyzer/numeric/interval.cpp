// Interval arithmetic over the integers, after Moore, "Interval Analysis" (1966). Products and
// divisions split their operands by sign, so that each case is monotone.
#include "analyzer/numeric/interval.hpp"

#include <algorithm>
#include <cassert>

namespace polycert {

namespace {

using Bound = std::optional<Integer>;

// Applies a division to the positive divisors, and by symmetry to the negative ones.
Interval by_sign_of_divisor(const Interval& a, const Interval& b, auto divide) {
  Interval result = Interval::empty();
  if (a.is_empty()) return result;
  if (const Interval part = b.positive_part(); !part.is_empty()) result = divide(a, part);
  if (const Interval part = -b.negative_part(); !part.is_empty()) {
    result = result.join(-divide(a, part));
  }
  return result;
}

// Requires positive divisors.
Interval floor_quotient(const Interval& a, const Interval& b) {
  assert(!b.is_empty() && b.lower && *b.lower > 0);
  const auto toward_zero = [&](const Integer& end) {
    return b.upper ? floor_div(end, *b.upper) : Integer(end.sign() < 0 ? -1 : 0);
  };
  Interval result;
  if (a.lower) result.lower = *a.lower < 0 ? floor_div(*a.lower, *b.lower) : toward_zero(*a.lower);
  if (a.upper) result.upper = *a.upper < 0 ? toward_zero(*a.upper) : floor_div(*a.upper, *b.lower);
  return result;
}

// Requires that neither is empty nor holds a negative number.
Interval natural_product(const Interval& a, const Interval& b) {
  assert(!a.is_empty() && a.lower && *a.lower >= 0);
  assert(!b.is_empty() && b.lower && *b.lower >= 0);
  if (a.upper == 0 || b.upper == 0) return Interval::point(0);
  return {*a.lower * *b.lower, a.upper && b.upper ? Bound(*a.upper * *b.upper) : Bound()};
}

// Extends an odd function from the natural numbers to all.
Interval by_sign(const Interval& a, auto on_naturals) {
  Interval result = Interval::empty();
  if (const Interval part = a.meet({0, {}}); !part.is_empty()) result = on_naturals(part);
  if (const Interval part = -a.negative_part(); !part.is_empty()) {
    result = result.join(-on_naturals(part));
  }
  return result;
}

}  // namespace

bool Interval::includes(const Interval& other) const {
  return other.is_empty() || ((!lower || (other.lower && *lower <= *other.lower)) &&
                              (!upper || (other.upper && *other.upper <= *upper)));
}

Interval Interval::meet(const Interval& other) const {
  Interval result = *this;
  if (other.lower && (!lower || *lower < *other.lower)) result.lower = other.lower;
  if (other.upper && (!upper || *other.upper < *upper)) result.upper = other.upper;
  return result.is_empty() ? empty() : result;
}

Interval Interval::join(const Interval& other) const {
  if (is_empty()) return other.is_empty() ? empty() : other;
  if (other.is_empty()) return *this;
  Interval result;
  if (lower && other.lower) result.lower = std::min(*lower, *other.lower);
  if (upper && other.upper) result.upper = std::max(*upper, *other.upper);
  return result;
}

Interval operator-(const Interval& a) {
  if (a.is_empty()) return Interval::empty();
  return {a.upper ? Bound(-*a.upper) : Bound(), a.lower ? Bound(-*a.lower) : Bound()};
}

Interval operator+(const Interval& a, const Interval& b) {
  if (a.is_empty() || b.is_empty()) return Interval::empty();
  Interval sum;
  if (a.lower && b.lower) sum.lower = *a.lower + *b.lower;
  if (a.upper && b.upper) sum.upper = *a.upper + *b.upper;
  return sum;
}

Interval operator*(const Interval& a, const Interval& b) {
  if (b.is_point() && abs(*b.lower) == 1 && !a.is_empty()) return *b.lower == 1 ? a : -a;
  return by_sign(a, [&](const Interval& x) {
    return by_sign(b, [&](const Interval& y) { return natural_product(x, y); });
  });
}

Interval operator/(const Interval& a, const Interval& b) {
  return by_sign(a, [&](const Interval& part) { return euclid_div(part, b); });
}

Interval operator%(const Interval& a, const Interval& b) {
  return by_sign(a, [&](const Interval& part) { return euclid_mod(part, b); });
}

Interval euclid_div(const Interval& a, const Interval& b) {
  return by_sign_of_divisor(a, b, floor_quotient);
}

Interval euclid_mod(const Interval& a, const Interval& b) {
  const Interval size = b.positive_part().join(-b.negative_part());
  if (a.is_empty() || size.is_empty()) return Interval::empty();
  const Interval below_divisor{0, size.upper ? Bound(*size.upper - 1) : Bound()};
  return below_divisor.meet(a - floor_quotient(a, size) * size);
}

Interval exact_quotient(const Interval& product, const Interval& factor) {
  return by_sign_of_divisor(product, factor, [](const Interval& a, const Interval& b) {
    return Interval{{}, floor_quotient(a, b).upper}.meet(
        -Interval{{}, floor_quotient(-a, b).upper});
  });
}

}  // namespace polycert
