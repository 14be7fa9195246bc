#include "analyzer/frontend/while/floating.hpp"

#include <bit>
#include <cassert>
#include <cmath>
#include <cstring>
#include <limits>

namespace polycert::w {

namespace {

static_assert(std::endian::native == std::endian::little);

constexpr bool has_x87 = std::numeric_limits<long double>::digits == 64;

template <class Float>
constexpr std::size_t bytes_of = std::is_same_v<Float, long double>&& has_x87 ? 10 : sizeof(Float);

template <class Float>
Float decoded(Bits pattern) {
  Float value = 0;
  std::memcpy(&value, &pattern, bytes_of<Float>);
  return value;
}

template <class Float>
Bits encoded(Float value) {
  if (std::isnan(value)) value = std::numeric_limits<Float>::quiet_NaN();
  Bits pattern = 0;
  std::memcpy(&pattern, &value, bytes_of<Float>);
  return pattern;
}

// Calls `action` with a zero of the format's type.
auto in_format(unsigned format, const auto& action) {
  assert(has_format(format));
  if (format == 32) return action(0.0F);
  if (format == 64) return action(0.0);
  return action(0.0L);
}

template <class Float>
Bits comparison(Float a, Float b) {
  if (a < b) return 0;
  if (a == b) return 1;
  return a > b ? 2 : 3;
}

template <class Float>
Bits operation(const Term& term, Float a, Float b) {
  switch (term.function) {
    case Function::float_add: return encoded(a + b);
    case Function::float_subtract: return encoded(a - b);
    case Function::float_multiply: return encoded(a * b);
    case Function::float_divide: return encoded(a / b);
    case Function::float_remainder: return encoded(std::fmod(a, b));
    case Function::float_sqrt: return encoded(std::sqrt(a));
    case Function::float_compare: return comparison(a, b);
    default: break;
  }
  assert(term.function == Function::float_resize);
  return in_format(term.result_width,
                   [&]<class Result>(Result) { return encoded(static_cast<Result>(a)); });
}

// A long number is cut to its leading bits, of which the last records whether any were lost. That
// rounds as the whole number does.
template <class Float>
Float nearest(const Integer& value) {
  constexpr std::size_t kept_bits = 100;
  if (value.is_small()) return static_cast<Float>(value.small());
  const std::size_t dropped = value.bits() > kept_bits ? value.bits() - kept_bits : 0;
  const Integer unit = Integer::power_of_two(dropped);
  const Bits leading = magnitude_of(value / unit) | ((value % unit).is_zero() ? 0 : 1);
  const Float magnitude = std::ldexp(static_cast<Float>(leading), static_cast<int>(dropped));
  return value.sign() < 0 ? -magnitude : magnitude;
}

template <class Float>
Integer truncated(Float value) {
  const long double magnitude = std::fabs(value);
  if (magnitude < 0x1p62L) return static_cast<std::int64_t>(value);
  if (magnitude < 0x1p128L) return integer_of(static_cast<Bits>(magnitude), value < 0);
  return Integer::power_of_two(128);
}

}  // namespace

bool has_format(unsigned format) { return format != 80 || has_x87; }

Bits float_operation(const Term& term, Bits a, Bits b) {
  return in_format(term.width, [&]<class Float>(Float) {
    return operation(term, decoded<Float>(a), decoded<Float>(b));
  });
}

Bits nearest_float(const Integer& value, unsigned format) {
  return in_format(format, [&]<class Float>(Float) { return encoded(nearest<Float>(value)); });
}

Integer truncated_float(Bits pattern, unsigned format) {
  return in_format(format, [&]<class Float>(Float) { return truncated(decoded<Float>(pattern)); });
}

}  // namespace polycert::w
