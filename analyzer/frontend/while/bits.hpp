// Between unbounded integers and the machine's 128 bits.
#pragma once

#include <array>

#include "analyzer/numeric/integer.hpp"

namespace polycert::w {

using Bits = __uint128_t;

// The lowest 128 bits of the absolute value.
inline Bits magnitude_of(const Integer& value) {
  if (value.is_small()) return value.small() < 0 ? -Bits(value.small()) : Bits(value.small());
  const std::span<const std::uint64_t> limbs = value.limbs();
  return limbs[0] | (limbs.size() > 1 ? Bits{limbs[1]} << 64 : 0);
}

inline Integer integer_of(Bits magnitude, bool is_negative = false) {
  if (magnitude <= INT64_MAX) return static_cast<std::int64_t>(magnitude) * (is_negative ? -1 : 1);
  const std::array limbs{static_cast<std::uint64_t>(magnitude),
                         static_cast<std::uint64_t>(magnitude >> 64)};
  return Integer::from_limbs(limbs, is_negative);
}

}  // namespace polycert::w
