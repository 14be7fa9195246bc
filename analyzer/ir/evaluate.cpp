#include "analyzer/ir/evaluate.hpp"

namespace polycert {

std::optional<Integer> Evaluator::value(const Expr& e) {
  if (e.is_constant()) return e.value();
  if (e.sort() == Sort::array) return std::nullopt;
  if (e.op() == Op::variable) return values_[e.var()];
  if (const auto known = known_.find(e.id()); known != known_.end()) return known->second;
  std::optional<Integer> result = apply(e);
  known_.emplace(e.id(), result);
  return result;
}

std::optional<Integer> Evaluator::apply(const Expr& e) {
  if (e.op() == Op::conjunction || e.op() == Op::disjunction) return junction(e);
  if (e.is_quantifier()) return std::nullopt;
  const std::optional<Integer> first = value(e[0]);
  if (!first) return std::nullopt;
  if (e.op() == Op::negate) return -*first;
  if (e.op() == Op::negation) return 1 - *first;
  if (e.op() == Op::ite) return value(e[first->is_zero() ? 2 : 1]);
  const std::optional<Integer> second = value(e[1]);
  return second ? compute(e.op(), *first, *second) : std::nullopt;
}

std::optional<Integer> Evaluator::junction(const Expr& e) {
  const Integer neutral = e.op() == Op::conjunction ? 1 : 0;
  std::optional<Integer> result = neutral;
  for (const Expr& operand : e.operands()) {
    std::optional<Integer> part = value(operand);
    if (part && *part != neutral) return part;
    if (!part) result.reset();
  }
  return result;
}

}  // namespace polycert
