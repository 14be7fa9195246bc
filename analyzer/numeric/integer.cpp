// The slow paths of Integer, through GMP. A result that fits a machine word always goes back into
// one, so each value has one representation.
#include "analyzer/numeric/integer.hpp"

#include <gmp.h>

#include <bit>
#include <cassert>
#include <charconv>
#include <cstring>
#include <numeric>

namespace polycert {

namespace {

std::uint64_t magnitude(std::int64_t value) {
  return value < 0 ? 0 - static_cast<std::uint64_t>(value) : static_cast<std::uint64_t>(value);
}

[[maybe_unused]] bool is_decimal(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

}  // namespace

struct Integer::Big {
  Big() { mpz_init(value); }
  ~Big() { mpz_clear(value); }
  Big(const Big&) = delete;
  Big& operator=(const Big&) = delete;
  mpz_t value;
};

// Any Integer as a read-only GMP operand, without allocating.
class Integer::View {
 public:
  explicit View(const Integer& n)
      : limb_(magnitude(n.small_)),
        value_(n.big_ ? n.big_->value : mpz_roinit_n(storage_, &limb_, n.sign())) {}
  mpz_srcptr get() const { return value_; }

 private:
  mp_limb_t limb_;
  mpz_t storage_;
  mpz_srcptr value_;
};

Integer Integer::adopt(Big* value) {
  Integer result(mpz_sgn(value->value));
  result.big_ = value;
  return mpz_fits_slong_p(value->value) ? Integer(mpz_get_si(value->value)) : std::move(result);
}

Integer::Big* Integer::clone(const Integer& other) {
  auto* copy = new Big;
  mpz_set(copy->value, other.big_->value);
  return copy;
}

void Integer::release() { delete big_; }

Integer Integer::slow(Op op, const Integer& a, const Integer& b) {
  assert(!b.is_zero() || (op != Op::quotient && op != Op::remainder));
  const View x(a);
  const View y(b);
  auto* result = new Big;
  switch (op) {
    case Op::add: mpz_add(result->value, x.get(), y.get()); break;
    case Op::subtract: mpz_sub(result->value, x.get(), y.get()); break;
    case Op::multiply: mpz_mul(result->value, x.get(), y.get()); break;
    case Op::quotient: mpz_tdiv_q(result->value, x.get(), y.get()); break;
    case Op::remainder: mpz_tdiv_r(result->value, x.get(), y.get()); break;
    case Op::gcd: mpz_gcd(result->value, x.get(), y.get()); break;
  }
  return adopt(result);
}

int Integer::compare(const Integer& a, const Integer& b) {
  return mpz_cmp(View(a).get(), View(b).get());
}

Integer Integer::parse(std::string_view digits) {
  assert(is_decimal(digits));
  std::int64_t word = 0;
  if (std::from_chars(digits.begin(), digits.end(), word).ec == std::errc()) return word;
  auto* result = new Big;
  mpz_set_str(result->value, std::string(digits).c_str(), 10);
  return adopt(result);
}

Integer Integer::power_of_two(unsigned exponent) {
  if (exponent < 63) return std::int64_t{1} << exponent;
  auto* result = new Big;
  mpz_setbit(result->value, exponent);
  return adopt(result);
}

Integer Integer::from_limbs(std::span<const std::uint64_t> magnitude, bool negative) {
  const auto size = static_cast<mp_size_t>(magnitude.size());
  mpz_t view;
  auto* result = new Big;
  mpz_set(result->value, mpz_roinit_n(view, magnitude.data(), negative ? -size : size));
  return adopt(result);
}

std::span<const std::uint64_t> Integer::limbs() const {
  assert(!is_small());
  return {mpz_limbs_read(big_->value), mpz_size(big_->value)};
}

std::size_t Integer::bits() const {
  return big_ ? mpz_sizeinbase(big_->value, 2) : std::bit_width(magnitude(small_));
}

std::size_t Integer::hash() const {
  return big_ ? mpz_getlimbn(big_->value, 0) + bits() : static_cast<std::size_t>(small_);
}

std::string Integer::str() const {
  if (!big_) return std::to_string(small_);
  std::string text(mpz_sizeinbase(big_->value, 10) + 2, '\0');
  mpz_get_str(text.data(), 10, big_->value);
  text.resize(std::strlen(text.c_str()));
  return text;
}

Integer gcd(const Integer& a, const Integer& b) {
  if (Integer::both_small(a, b)) {
    const std::uint64_t result = std::gcd(magnitude(a.small_), magnitude(b.small_));
    if (result <= INT64_MAX) return static_cast<std::int64_t>(result);
  }
  return Integer::slow(Integer::Op::gcd, a, b);
}

Integer lcm(const Integer& a, const Integer& b) {
  return a.is_zero() || b.is_zero() ? Integer(0) : abs(a / gcd(a, b) * b);
}

Integer floor_div(const Integer& a, const Integer& b) {
  assert(!b.is_zero());
  return (a % b).sign() * b.sign() < 0 ? a / b - 1 : a / b;
}

Integer ceil_div(const Integer& a, const Integer& b) {
  assert(!b.is_zero());
  return (a % b).sign() * b.sign() > 0 ? a / b + 1 : a / b;
}

Integer euclid_mod(const Integer& a, const Integer& b) {
  assert(!b.is_zero());
  Integer remainder = a % b;
  return remainder.sign() < 0 ? remainder + abs(b) : remainder;
}

Integer euclid_div(const Integer& a, const Integer& b) {
  return b.sign() > 0 ? floor_div(a, b) : ceil_div(a, b);
}

}  // namespace polycert
