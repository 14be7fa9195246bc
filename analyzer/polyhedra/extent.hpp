// The values that a linear form takes on a polyhedron.
#pragma once

#include <cassert>
#include <optional>

#include "analyzer/numeric/interval.hpp"

namespace polycert {

// In lowest terms, with a positive denominator.
struct Fraction {
  Integer numerator;
  Integer denominator;

  // Requires a positive denominator.
  static Fraction reduced(const Integer& numerator, const Integer& denominator) {
    assert(denominator > 0);
    if (denominator == 1) return {numerator, 1};
    const Integer divisor = gcd(numerator, denominator);
    return {numerator / divisor, denominator / divisor};
  }
  friend Fraction operator+(const Fraction& a, const Fraction& b) {
    if (a.denominator == b.denominator) return reduced(a.numerator + b.numerator, a.denominator);
    return reduced(a.numerator * b.denominator + b.numerator * a.denominator,
                   a.denominator * b.denominator);
  }
  friend bool operator<(const Fraction& a, const Fraction& b) {
    return a.numerator * b.denominator < b.numerator * a.denominator;
  }
  bool operator==(const Fraction&) const = default;
};

// A missing end is unbounded.
struct Extent {
  std::optional<Fraction> lower;
  std::optional<Fraction> upper;

  Interval integers() const {
    Interval range;
    if (lower) range.lower = ceil_div(lower->numerator, lower->denominator);
    if (upper) range.upper = floor_div(upper->numerator, upper->denominator);
    return range.is_empty() ? Interval::empty() : range;
  }
  bool operator==(const Extent&) const = default;
};

}  // namespace polycert
