#include "trusted/w/floats.hpp"

#include <bit>
#include <cfloat>
#include <cmath>
#include <cstring>
#include <limits>
#include <stdexcept>

namespace certcheck::w {

namespace {

using Bits = Integer::Bits;

static_assert(std::numeric_limits<float>::is_iec559 && std::numeric_limits<double>::is_iec559);
static_assert(FLT_EVAL_METHOD == 0, "an operation must be rounded once, to its own format");
static_assert(std::endian::native == std::endian::little);

constexpr bool kHasX87 = std::numeric_limits<long double>::digits == 64;

enum Order { kLess, kEqual, kGreater, kUnordered };

// Of a long double, the rest is padding.
template <typename Float>
constexpr size_t kBytes = std::is_same_v<Float, long double>&& kHasX87 ? 10 : sizeof(Float);

template <typename Float>
Float decode(const Integer& pattern) {
  const Bits bits = pattern.low_bits();
  Float value = 0;
  std::memcpy(&value, &bits, kBytes<Float>);
  return value;
}

template <typename Float>
Integer encode(Float value) {
  if (std::isnan(value)) value = std::numeric_limits<Float>::quiet_NaN();
  Bits bits = 0;
  std::memcpy(&bits, &value, kBytes<Float>);
  return Integer::from_bits(bits);
}

// Calls `work` with a zero whose type has this format.
template <typename Work>
Integer in_format(unsigned format, Work work) {
  if (format == 32) return work(0.0F);
  if (format == 64) return work(0.0);
  if (format == 80 && kHasX87) return work(0.0L);
  throw std::domain_error("this machine has no 80-bit floating point");
}

template <typename Float>
Order compare(Float x, Float y) {
  if (x < y) return kLess;
  if (x == y) return kEqual;
  return x > y ? kGreater : kUnordered;
}

// A long number is first cut to a word, which still has far more digits than any format. The last
// of them is set if anything was cut off, so the word rounds as the number does.
template <typename Float>
Float from_integer(const Integer& value) {
  if (value.is_word()) return static_cast<Float>(value.to_word());
  if (value < 0) return -from_integer<Float>(-value);
  const size_t cut = value.digits() - (Integer::kWordBits - 1);
  const Integer unit = Integer::power_of_two(cut);
  const Integer::Word is_inexact = value.mod(unit) == 0 ? 0 : 1;
  const auto leading = static_cast<Float>(value.div(unit).to_word() | is_inexact);
  return std::ldexp(leading, static_cast<int>(cut));
}

template <typename Float>
Integer to_integer(Float value) {
  const Float magnitude = std::fabs(value);
  const bool fits = magnitude < 0x1p128;  // False of a NaN.
  if (!fits) return Integer::power_of_two(Integer::kWordBits);
  const Integer truncated = Integer::from_bits(static_cast<Bits>(magnitude));
  return value < 0 ? -truncated : truncated;
}

template <typename Float>
Integer value_in_format(Builtin builtin, const Integer& a, const Integer& b) {
  const auto x = decode<Float>(a);
  const auto y = decode<Float>(b);
  switch (builtin.function) {
    case Function::FloatAdd: return encode(x + y);
    case Function::FloatSubtract: return encode(x - y);
    case Function::FloatMultiply: return encode(x * y);
    case Function::FloatDivide: return encode(x / y);
    case Function::FloatRemainder: return encode(std::fmod(x, y));
    case Function::FloatSqrt: return encode(std::sqrt(x));
    case Function::FloatCompare: return compare(x, y);
    case Function::FloatFromInteger: return encode(from_integer<Float>(a));
    case Function::FloatToInteger: return to_integer(x);
    case Function::FloatResize:
      return in_format(builtin.result_width,
                       [&](auto zero) { return encode(static_cast<decltype(zero)>(x)); });
    default: throw std::logic_error("this function is not on floating point");
  }
}

}  // namespace

Integer floating_value_of(Builtin builtin, const Integer& a, const Integer& b) {
  return in_format(builtin.width,
                   [&](auto zero) { return value_in_format<decltype(zero)>(builtin, a, b); });
}

Range floating_range_of(Builtin builtin) {
  if (builtin.function == Function::FloatCompare) return {kLess, kUnordered};
  if (builtin.function == Function::FloatToInteger) {
    const Integer limit = Integer::power_of_two(Integer::kWordBits);
    return {-limit, limit};
  }
  return {0, Integer::power_of_two(builtin.result_width) - 1};
}

}  // namespace certcheck::w
