// Intervals: a lower and an upper bound for each variable.
#pragma once

#include "analyzer/domains/domain.hpp"
#include "analyzer/domains/value_lattice.hpp"

namespace polycert {

struct IntervalValue {
  Interval range;

  static IntervalValue covering(const Interval& values) { return {values.meet({})}; }
  static IntervalValue covering(const Residue& values) { return {values.hull_within({})}; }
  bool operator==(const IntervalValue&) const = default;
  bool is_empty() const { return range.is_empty(); }
  IntervalValue join(const IntervalValue& other) const { return {range.join(other.range)}; }
  IntervalValue meet(const IntervalValue& other) const { return {range.meet(other.range)}; }
  IntervalValue widen(Var var, const IntervalValue& larger, const Thresholds& thresholds) const {
    return {thresholds.widen(var, range, larger.range)};
  }
  Interval hull() const { return range; }
  Residue residue() const { return Residue::covering(range); }

  using Pair = std::pair<IntervalValue, IntervalValue>;
  static IntervalValue forward(Op op, const IntervalValue& a, const IntervalValue& b);
  static Pair backward(Op op, const IntervalValue& a, const IntervalValue& b,
                       const IntervalValue& result);
  static Pair compare(Op op, const IntervalValue& a, const IntervalValue& b);

  Expr formula(const Expr& value) const { return formula_of(range, value); }
  std::string describe(const std::string& name) const;
};

State intervals_domain();

}  // namespace polycert
