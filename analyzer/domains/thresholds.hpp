// What a widening should keep if it still holds.
#pragma once

#include <span>
#include <utility>

#include "analyzer/numeric/interval.hpp"
#include "analyzer/numeric/linear.hpp"

namespace polycert {

// The first look-up builds an index, so that a widening pays only for the variables that changed.
// From then on, `constraints` may only grow.
struct Thresholds {
  std::vector<Constraint> constraints;

  // The inequalities that mention one of `vars`; an equality gives two.
  std::vector<Constraint> mentioning(std::span<const Var> vars) const;
  // Moves each end of `old` that `larger` passes to the next threshold on `var`, or to infinity.
  Interval widen(Var var, const Interval& old, const Interval& larger) const;

  mutable std::vector<std::pair<Var, std::size_t>> index = {};  // Sorted.
  mutable std::size_t indexed = 0;
};

}  // namespace polycert
