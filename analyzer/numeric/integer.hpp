// Unbounded integers: one machine word until a result no longer fits, then GMP.
#pragma once

#include <cassert>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace polycert {

class Integer {
 public:
  Integer() = default;
  Integer(std::int64_t value) : small_(value) {}
  Integer(const Integer& other) : small_(other.small_), big_(other.big_ ? clone(other) : nullptr) {}
  Integer(Integer&& other) noexcept
      : small_(other.small_), big_(std::exchange(other.big_, nullptr)) {}
  Integer& operator=(Integer other) noexcept {
    small_ = other.small_;
    std::swap(big_, other.big_);
    return *this;
  }
  ~Integer() {
    if (big_) release();
  }

  // `digits` is decimal, with an optional leading minus sign.
  static Integer parse(std::string_view digits);
  static Integer power_of_two(unsigned exponent);
  // `magnitude` is in base 2^64, least significant digit first.
  static Integer from_limbs(std::span<const std::uint64_t> magnitude, bool negative);

  bool is_small() const { return big_ == nullptr; }
  // Requires is_small().
  std::int64_t small() const {
    assert(is_small());
    return small_;
  }
  // Requires !is_small(). The magnitude, as from_limbs takes it.
  std::span<const std::uint64_t> limbs() const;
  int sign() const { return (small_ > 0) - (small_ < 0); }
  bool is_zero() const { return small_ == 0; }
  // The number of bits in the magnitude.
  std::size_t bits() const;
  std::size_t hash() const;
  std::string str() const;

  friend Integer operator+(const Integer& a, const Integer& b) {
    std::int64_t r = 0;
    if (both_small(a, b) && !__builtin_add_overflow(a.small_, b.small_, &r)) return r;
    return slow(Op::add, a, b);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    std::int64_t r = 0;
    if (both_small(a, b) && !__builtin_sub_overflow(a.small_, b.small_, &r)) return r;
    return slow(Op::subtract, a, b);
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    std::int64_t r = 0;
    if (both_small(a, b) && !__builtin_mul_overflow(a.small_, b.small_, &r)) return r;
    return slow(Op::multiply, a, b);
  }
  // `/` and `%` round toward zero. Every division requires a divisor other than 0.
  friend Integer operator/(const Integer& a, const Integer& b) {
    assert(!b.is_zero());
    if (both_small(a, b) && b.small_ != -1) return a.small_ / b.small_;
    return slow(Op::quotient, a, b);
  }
  friend Integer operator%(const Integer& a, const Integer& b) {
    assert(!b.is_zero());
    if (both_small(a, b) && b.small_ != -1) return a.small_ % b.small_;
    return slow(Op::remainder, a, b);
  }
  Integer operator-() const { return Integer(0) - *this; }
  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  Integer& operator-=(const Integer& other) { return *this = *this - other; }
  Integer& operator*=(const Integer& other) { return *this = *this * other; }
  Integer& operator/=(const Integer& other) { return *this = *this / other; }

  friend bool operator==(const Integer& a, const Integer& b) {
    return both_small(a, b) ? a.small_ == b.small_ : compare(a, b) == 0;
  }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    return both_small(a, b) ? a.small_ <=> b.small_ : compare(a, b) <=> 0;
  }

  // Never negative; gcd(0, 0) is 0.
  friend Integer gcd(const Integer& a, const Integer& b);

 private:
  struct Big;
  class View;
  enum class Op { add, subtract, multiply, quotient, remainder, gcd };

  static bool both_small(const Integer& a, const Integer& b) { return !a.big_ && !b.big_; }
  static Integer slow(Op op, const Integer& a, const Integer& b);
  static int compare(const Integer& a, const Integer& b);
  static Big* clone(const Integer& other);
  static Integer adopt(Big* value);
  void release();

  std::int64_t small_ = 0;  // The value, or its sign when big_ is set.
  Big* big_ = nullptr;      // Set only for values outside 64 bits.
};

Integer gcd(const Integer& a, const Integer& b);
inline Integer abs(const Integer& a) { return a.sign() < 0 ? -a : a; }
Integer lcm(const Integer& a, const Integer& b);
Integer floor_div(const Integer& a, const Integer& b);
Integer ceil_div(const Integer& a, const Integer& b);
// SMT-LIB's `mod` and `div`: the remainder lies in [0, |b|).
Integer euclid_mod(const Integer& a, const Integer& b);
Integer euclid_div(const Integer& a, const Integer& b);

}  // namespace polycert
