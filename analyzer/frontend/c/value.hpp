// C's scalar types, and values as `.w` expressions.
#pragma once

#include "analyzer/ir/expr.hpp"

namespace polycert::c {

// A floating type has no bits: all its values are written 0, and whatever is computed from them
// is arbitrary.
struct Scalar {
  unsigned bits = 0;
  bool is_signed = false;

  bool is_floating() const { return bits == 0; }
  bool is_bool() const { return bits == 1; }
  Integer modulus() const { return Integer::power_of_two(bits); }
  Integer min() const { return is_signed ? -Integer::power_of_two(bits - 1) : 0; }
  Integer max() const { return min() + modulus() - 1; }
  Scalar promoted() const;
  bool operator==(const Scalar&) const = default;
};

constexpr Scalar int_type{32, true};
constexpr Scalar bool_type{1, false};

inline Scalar Scalar::promoted() const {
  return is_floating() || bits >= int_type.bits ? *this : int_type;
}

// An expression that has no effect and cannot fail, with bounds that follow from types and
// constants alone. It means the C value until one of its variables is written.
struct Value {
  Expr expr = Expr::number(0);
  Integer low;
  Integer high;

  static Value constant(const Integer& number) { return {Expr::number(number), number, number}; }
  static Value of_type(const Expr& expr, Scalar type) { return {expr, type.min(), type.max()}; }
  static Value of_truth(const Expr& condition) {
    if (condition.is_constant()) return constant(condition.value());
    return {ite(condition, Expr::number(1), Expr::number(0)), 0, 1};
  }

  bool is_constant() const { return expr.is_constant(); }
  bool may_be(const Integer& number) const { return low <= number && number <= high; }
  bool fits(Scalar type) const { return low >= type.min() && high <= type.max(); }
  Expr equals(const Integer& number) const {
    return may_be(number) ? equal(expr, Expr::number(number)) : Expr::truth(false);
  }
  Expr truth() const { return !equals(0); }
  // These leave out what the bounds already say.
  Expr at_least(const Integer& least) const {
    return low >= least ? Expr() : less_equal(Expr::number(least), expr);
  }
  Expr at_most(const Integer& most) const {
    return high <= most ? Expr() : less_equal(expr, Expr::number(most));
  }
  // The bounds themselves, as a condition.
  Expr bounds() const {
    return less_equal(Expr::number(low), expr) && less_equal(expr, Expr::number(high));
  }
};

}  // namespace polycert::c
