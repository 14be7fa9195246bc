// A pure expression of `.w`, as a linear form over variables and conditions, with bounds that hold
// in every run. The bounds spare most wrap-arounds, and the checks that cannot fail.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "analyzer/numeric/integer.hpp"

namespace polycert::c {

struct Range {
  Integer low;
  Integer high;

  static Range of_bits(unsigned width, bool is_signed);
  // Of a pointer's offset, which never wraps: no run is long enough to leave this range.
  static Range of_offsets();
  // Of the numbers that stand for objects.
  static Range of_objects() { return of_bits(512, false); }

  bool contains(const Range& other) const { return low <= other.low && other.high <= high; }
  Range join(const Range& other) const {
    return {std::min(low, other.low), std::max(high, other.high)};
  }
};

class Number {
 public:
  Number(const Integer& constant = 0) : constant_(constant), range_{constant, constant} {}
  Number(std::int64_t constant) : Number(Integer(constant)) {}
  // A variable, or an expression in parentheses.
  Number(std::string atom, Range range) : terms_{{std::move(atom), 1}}, range_(std::move(range)) {}

  bool is_constant() const { return terms_.empty(); }
  bool is(const Integer& value) const { return is_constant() && constant_ == value; }
  bool is_atom() const {
    return terms_.size() == 1 && terms_.begin()->second == 1 && constant_.is_zero();
  }
  const Integer& constant() const { return constant_; }
  const Range& range() const { return range_; }
  const std::map<std::string, Integer>& terms() const { return terms_; }

  // The same, now that it is known to lie in `range`.
  Number within(const Range& range) const;
  // Nothing unless the divisor divides each coefficient.
  std::optional<Number> divided_by(const Integer& divisor) const;

  std::string text() const;
  std::string operand() const;  // With parentheses where it needs them.

  friend Number operator+(Number a, const Number& b);
  friend Number operator-(const Number& a, const Number& b) { return a + b.times(-1); }
  Number times(const Integer& factor) const;

 private:
  std::map<std::string, Integer> terms_;
  Integer constant_;
  Range range_;
};

// Conditions are the numbers 0 and 1.
Number at_most(const Number& a, const Number& b);
Number less(const Number& a, const Number& b);
Number equal(const Number& a, const Number& b);
Number is_within(const Number& a, const Range& range);
Number operator!(const Number& condition);
Number operator&&(const Number& a, const Number& b);
Number operator||(const Number& a, const Number& b);

}  // namespace polycert::c
