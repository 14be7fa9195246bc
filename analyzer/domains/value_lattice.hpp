// What a non-relational domain knows of one variable.
#pragma once

#include <cassert>
#include <concepts>
#include <string>

#include "analyzer/domains/operators.hpp"
#include "analyzer/ir/arithmetic.hpp"
#include "analyzer/ir/expr.hpp"
#include "analyzer/numeric/residue.hpp"

namespace polycert {

// A lattice of sets of integers, closed under intersection; V() is the set of all. Equal sets
// compare equal. `op` is a binary arithmetic operator, and in `compare` it is <, <= or =.
// A lattice with infinite ascending chains adds `V widen(Var, V larger, const Thresholds&)`.
template <class V>
concept ValueLattice = std::regular<V> && requires(const V& v, Op op, const std::string& name) {
  { V::covering(Interval()) } -> std::same_as<V>;
  { V::covering(Residue()) } -> std::same_as<V>;
  { v.is_empty() } -> std::same_as<bool>;
  { v.join(v) } -> std::same_as<V>;
  { v.meet(v) } -> std::same_as<V>;
  { v.hull() } -> std::same_as<Interval>;
  { v.residue() } -> std::same_as<Residue>;
  // Covers `a op b`.
  { V::forward(op, v, v) } -> std::same_as<V>;
  // Covers the operands in the first two sets whose result is in the third.
  { V::backward(op, v, v, v) } -> std::same_as<std::pair<V, V>>;
  // Covers the operands for which the comparison holds.
  { V::compare(op, v, v) } -> std::same_as<std::pair<V, V>>;
  // Exactly the condition that an integer is in the set.
  { v.formula(Expr()) } -> std::same_as<Expr>;
  { v.describe(name) } -> std::same_as<std::string>;
};

// The condition that `value` is in the set.
Expr formula_of(const Interval& range, const Expr& value);
Expr formula_of(const Residue& members, const Expr& value);

// `a op b` on Interval or Residue.
template <class Set>
Set calculate(Op op, const Set& a, const Set& b) {
  assert(is_binary_arithmetic(op));
  if (is_euclidean(op) && b.contains(0) && !a.is_empty()) return {};
  return arithmetic(op, a, b);
}

// The backward operator of + and -, in any lattice.
template <class V>
std::pair<V, V> backward_sum(Op op, const V& a, const V& b, const V& result) {
  assert(op == Op::add || op == Op::subtract);
  const bool adds = op == Op::add;
  return {a.meet(V::forward(adds ? Op::subtract : Op::add, result, b)),
          b.meet(V::forward(Op::subtract, adds ? result : a, adds ? a : result))};
}

}  // namespace polycert
