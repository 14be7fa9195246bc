// Residue classes: the sets rest + modulus · Z, and the empty set.
#pragma once

#include <cassert>

#include "analyzer/numeric/interval.hpp"

namespace polycert {

class Residue {
 public:
  // All integers.
  Residue() = default;
  // Modulus 0 gives the one number `rest`.
  Residue(const Integer& rest, const Integer& modulus)
      : rest_(modulus.is_zero() ? rest : euclid_mod(rest, modulus)), modulus_(abs(modulus)) {}
  static Residue point(const Integer& value) { return {value, 0}; }
  static Residue empty();
  static Residue covering(const Interval& values);

  // Both require !is_empty().
  const Integer& rest() const {
    assert(!is_empty());
    return rest_;
  }
  const Integer& modulus() const {
    assert(!is_empty());
    return modulus_;
  }

  bool is_top() const { return modulus_ == 1; }
  bool is_empty() const { return modulus_.sign() < 0; }
  bool is_point() const { return modulus_.is_zero(); }
  bool contains(const Integer& value) const;
  bool includes(const Residue& other) const { return join(other) == *this; }
  bool operator==(const Residue&) const = default;

  Residue meet(const Residue& other) const;
  Residue join(const Residue& other) const;
  // The smallest interval that holds the members of `range` that are in this class.
  Interval hull_within(const Interval& range) const;

 private:
  Integer rest_ = 0;
  Integer modulus_ = 1;  // Negative for the empty set.
};

Residue operator+(const Residue& a, const Residue& b);
Residue operator*(const Residue& a, const Residue& b);
inline Residue operator-(const Residue& a, const Residue& b) { return a + b * Residue::point(-1); }

// The divisions leave out the divisor 0. `/` and `%` round toward zero.
Residue operator/(const Residue& a, const Residue& b);
Residue operator%(const Residue& a, const Residue& b);
Residue euclid_div(const Residue& a, const Residue& b);
Residue euclid_mod(const Residue& a, const Residue& b);
// The x for which x * factor lies in `product`.
Residue exact_quotient(const Residue& product, const Integer& factor);

}  // namespace polycert
