// Sets of consecutive integers.
#pragma once

#include <optional>

#include "analyzer/numeric/integer.hpp"

namespace polycert {

// A missing bound is infinite.
struct Interval {
  std::optional<Integer> lower;
  std::optional<Integer> upper;

  static Interval point(const Integer& value) { return {value, value}; }
  static Interval empty() { return {1, 0}; }

  bool is_empty() const { return lower && upper && *lower > *upper; }
  bool is_point() const { return lower && upper && *lower == *upper; }
  bool contains(const Integer& value) const {
    return (!lower || *lower <= value) && (!upper || value <= *upper);
  }
  bool operator==(const Interval&) const = default;
};

}  // namespace polycert
