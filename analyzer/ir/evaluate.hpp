// The values of expressions, given their variables'. A Boolean is 0 or 1.
#pragma once

#include <span>
#include <unordered_map>

#include "analyzer/ir/expr.hpp"

namespace polycert {

// Remembers shared nodes, so the expressions and `values` must outlive it.
class Evaluator {
 public:
  explicit Evaluator(std::span<const Integer> values) : values_(values) {}

  // Nothing where the value rests on a division by zero, an array or a quantifier.
  std::optional<Integer> value(const Expr& e);
  // False too where there is no value.
  bool holds(const Expr& condition) { return value(condition) == Integer(1); }

 private:
  std::optional<Integer> apply(const Expr& e);
  std::optional<Integer> junction(const Expr& e);

  std::span<const Integer> values_;
  std::unordered_map<const void*, std::optional<Integer>> known_;
};

}  // namespace polycert
