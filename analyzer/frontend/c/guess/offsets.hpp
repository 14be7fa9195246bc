// A set of integers as an interval with a stride, as in Balakrishnan and Reps, "Analyzing memory
// accesses in x86 executables".
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <numeric>

namespace polycert::c {

struct Offsets {
  static constexpr std::int64_t far = std::int64_t{1} << 48;  // As a bound, it stands for none.

  std::int64_t low = 0;
  std::int64_t high = 0;
  std::int64_t stride = 0;  // 0 for one value.
  std::int64_t residue = 0;

  static Offsets any() { return {-far, far, 1, 0}; }
  static Offsets of(std::int64_t value) {
    return value <= -far || value >= far ? any() : Offsets{value, value, 0, value};
  }

  bool is_constant() const { return stride == 0; }
  // What divides them all; 0 if there is only 0.
  std::int64_t divisor() const { return std::gcd(stride, residue); }

  Offsets unbounded() const { return is_constant() ? *this : Offsets{-far, far, stride, residue}; }

  Offsets operator+(const Offsets& other) const {
    return normal(low == -far || other.low == -far ? -far : low + other.low,
                  high == far || other.high == far ? far : high + other.high,
                  std::gcd(stride, other.stride), residue + other.residue);
  }

  Offsets times(std::int64_t factor) const {
    if (factor == 0) return of(0);
    const auto scaled = [&](std::int64_t value) {
      return static_cast<std::int64_t>(std::clamp<__int128>(__int128{value} * factor, -far, far));
    };
    if (scaled(stride) % far == 0 && !is_constant()) return any();
    if (scaled(residue) % far == 0 && residue != 0) return any();
    return normal(std::min(scaled(low), scaled(high)), std::max(scaled(low), scaled(high)),
                  std::abs(scaled(stride)), scaled(residue));
  }

  Offsets join(const Offsets& other) const {
    return normal(std::min(low, other.low), std::max(high, other.high),
                  std::gcd(std::gcd(stride, other.stride), residue - other.residue), residue);
  }

  // Whether `size` bytes from one of these may share a byte with `other_size` from one of those.
  bool overlaps(std::int64_t size, const Offsets& other, std::int64_t other_size) const {
    if (high + size <= other.low || other.high + other_size <= low) return false;
    const std::int64_t period = std::gcd(stride, other.stride);
    if (period == 0) return true;
    const std::int64_t gap = ((other.residue - residue) % period + period) % period;
    return gap < size || period - gap < other_size;
  }

  auto operator<=>(const Offsets&) const = default;

 private:
  static Offsets normal(std::int64_t low, std::int64_t high, std::int64_t stride,
                        std::int64_t residue) {
    if (stride == 0) return of(residue);
    return {std::clamp(low, -far, far), std::clamp(high, -far, far), stride,
            (residue % stride + stride) % stride};
  }
};

}  // namespace polycert::c
