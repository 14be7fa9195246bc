// Sets of consecutive integers.
#pragma once

#include <optional>

#include "analyzer/numeric/integer.hpp"

namespace polycert {

// A missing bound is infinite.
struct Interval {
  std::optional<Integer> lower;
  std::optional<Integer> upper;

  static Interval point(const Integer& value) { return {value, value}; }
  static Interval empty() { return {1, 0}; }

  bool is_top() const { return !lower && !upper; }
  bool is_empty() const { return lower && upper && *lower > *upper; }
  bool is_point() const { return lower && upper && *lower == *upper; }
  bool contains(const Integer& value) const {
    return (!lower || *lower <= value) && (!upper || value <= *upper);
  }
  bool includes(const Interval& other) const;
  bool operator==(const Interval&) const = default;

  // Every operation gives the empty set as empty().
  Interval meet(const Interval& other) const;
  Interval join(const Interval& other) const;
  Interval positive_part() const { return meet({1, {}}); }
  Interval negative_part() const { return meet({{}, -1}); }
};

Interval operator-(const Interval& a);
Interval operator+(const Interval& a, const Interval& b);
inline Interval operator-(const Interval& a, const Interval& b) { return a + -b; }
Interval operator*(const Interval& a, const Interval& b);

// The divisions leave out the divisor 0. `/` and `%` round toward zero.
Interval operator/(const Interval& a, const Interval& b);
Interval operator%(const Interval& a, const Interval& b);
Interval euclid_div(const Interval& a, const Interval& b);
Interval euclid_mod(const Interval& a, const Interval& b);
// Covers the x for which x * y lies in `product`, for some y other than 0 in `factor`.
Interval exact_quotient(const Interval& product, const Interval& factor);

}  // namespace polycert
