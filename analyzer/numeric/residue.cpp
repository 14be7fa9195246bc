// Arithmetic on residue classes. The join is a gcd, and the meet solves a linear congruence by the
// extended Euclidean algorithm. It follows Granger, "Static Analysis of Arithmetical Congruences"
// (1989).
#include "analyzer/numeric/residue.hpp"

#include <cassert>

namespace polycert {

namespace {

bool divides(const Integer& divisor, const Integer& value) {
  return divisor.is_zero() ? value.is_zero() : (value % divisor).is_zero();
}

// The modular inverse. Requires that they are coprime and the modulus positive.
Integer inverse(const Integer& value, const Integer& modulus) {
  assert(modulus > 0 && gcd(value, modulus) == 1);
  Integer a = euclid_mod(value, modulus);
  Integer b = modulus;
  Integer a_factor = 1;
  Integer b_factor = 0;
  while (!b.is_zero()) {
    const Integer quotient = a / b;
    a = std::exchange(b, a - quotient * b);
    a_factor = std::exchange(b_factor, a_factor - quotient * b_factor);
  }
  return a_factor;
}

bool has_no_quotient(const Residue& a, const Residue& b) {
  return a.is_empty() || b.is_empty() || b == Residue::point(0);
}

// Whether `b` is one number, by which all of `a` leave the same Euclidean remainder.
bool divides_evenly(const Residue& a, const Residue& b) {
  return b.is_point() && divides(b.rest(), a.modulus());
}

// Whether the two kinds of division are sure to agree.
bool rounds_down(const Residue& a, const Residue& b) {
  return (a.is_point() && a.rest().sign() >= 0) ||
         (divides_evenly(a, b) && divides(b.rest(), a.rest()));
}

// Whether `a` is one number, nearer to 0 than every divisor.
bool is_below(const Residue& a, const Residue& b) {
  if (!a.is_point()) return false;
  const Interval near = b.hull_within({-abs(a.rest()), abs(a.rest())});
  return near.is_empty() || near == Interval::point(0);
}

}  // namespace

Residue Residue::empty() {
  Residue none;
  none.modulus_ = -1;
  return none;
}

Residue Residue::covering(const Interval& values) {
  if (values.is_empty()) return empty();
  return values.is_point() ? point(*values.lower) : Residue();
}

bool Residue::contains(const Integer& value) const {
  return !is_empty() && divides(modulus_, value - rest_);
}

Residue Residue::meet(const Residue& other) const {
  if (is_empty() || other.is_top()) return *this;
  if (is_top()) return other;
  return point(rest_) + point(modulus_) * exact_quotient(other - point(rest_), modulus_);
}

Residue Residue::join(const Residue& other) const {
  if (is_empty() || other.is_empty()) return is_empty() ? other : *this;
  return {rest_, gcd(gcd(modulus_, other.modulus_), rest_ - other.rest_)};
}

Interval Residue::hull_within(const Interval& range) const {
  if (is_top()) return range;
  if (is_empty()) return Interval::empty();
  if (is_point()) return range.meet(Interval::point(rest_));
  Interval hull = range;
  if (hull.lower) *hull.lower += euclid_mod(rest_ - *hull.lower, modulus_);
  if (hull.upper) *hull.upper -= euclid_mod(*hull.upper - rest_, modulus_);
  return hull.is_empty() ? Interval::empty() : hull;
}

Residue operator+(const Residue& a, const Residue& b) {
  if (a.is_empty() || b.is_empty()) return Residue::empty();
  return {a.rest() + b.rest(), gcd(a.modulus(), b.modulus())};
}

Residue operator*(const Residue& a, const Residue& b) {
  if (a.is_empty() || b.is_empty()) return Residue::empty();
  return {a.rest() * b.rest(),
          gcd(a.modulus() * gcd(b.modulus(), b.rest()), b.modulus() * a.rest())};
}

Residue operator/(const Residue& a, const Residue& b) {
  if (has_no_quotient(a, b)) return Residue::empty();
  if (a.is_point() && a.rest().sign() < 0) return Residue::point(0) - Residue::point(-a.rest()) / b;
  return rounds_down(a, b) ? euclid_div(a, b) : Residue();
}

Residue operator%(const Residue& a, const Residue& b) {
  if (has_no_quotient(a, b)) return Residue::empty();
  return rounds_down(a, b) ? euclid_mod(a, b) : a - a / b * b;
}

Residue euclid_div(const Residue& a, const Residue& b) {
  if (has_no_quotient(a, b)) return Residue::empty();
  if (divides_evenly(a, b)) return {euclid_div(a.rest(), b.rest()), a.modulus() / b.rest()};
  return is_below(a, b) && a.rest().sign() >= 0 ? Residue::point(0) : Residue();
}

Residue euclid_mod(const Residue& a, const Residue& b) {
  if (has_no_quotient(a, b)) return Residue::empty();
  if (divides_evenly(a, b)) return Residue::point(euclid_mod(a.rest(), b.rest()));
  return a - euclid_div(a, b) * b;
}

Residue exact_quotient(const Residue& product, const Integer& factor) {
  if (factor.is_zero()) return product.contains(0) ? Residue() : Residue::empty();
  if (product.is_empty()) return product;
  const Integer common = gcd(factor, product.modulus());
  if (!divides(common, product.rest())) return Residue::empty();
  if (product.is_point()) return Residue::point(product.rest() / factor);
  const Integer modulus = product.modulus() / common;
  return {product.rest() / common * inverse(factor / common, modulus), modulus};
}

}  // namespace polycert
