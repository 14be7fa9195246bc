#include "analyzer/ir/expr.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "analyzer/ir/arithmetic.hpp"
#include "analyzer/ir/inspect.hpp"

namespace polycert {

namespace {

// Flattening copies operands, so it stops where long chains would make it quadratic.
constexpr std::size_t flattened_operands = 32;

Sort result_sort(Op op, const std::vector<Expr>& operands) {
  if (op == Op::ite) return operands[1].sort();
  if (op == Op::store) return Sort::array;
  return op <= Op::negate || op == Op::select ? Sort::integer : Sort::boolean;
}

bool is_number(const Expr& e, std::int64_t value) {
  return e.op() == Op::number && e.value() == value;
}

Expr fold_junction(Op op, std::vector<Expr> operands) {
  const bool neutral = op == Op::conjunction;
  std::vector<Expr> kept;
  for (Expr& operand : operands) {
    if (operand.op() == Op::truth) {
      if (operand.is_true() != neutral) return operand;
    } else if (operand.op() == op && operand.operands().size() <= flattened_operands) {
      kept.insert(kept.end(), operand.operands().begin(), operand.operands().end());
    } else {
      kept.push_back(std::move(operand));
    }
  }
  if (kept.empty()) return Expr::truth(neutral);
  return kept.size() == 1 ? kept[0] : Expr::make(op, std::move(kept));
}

std::optional<Expr> fold_binary(Op op, const Expr& a, const Expr& b) {
  if (a.is_constant() && b.is_constant()) {
    const auto value = compute(op, a.value(), b.value());
    if (!value) return std::nullopt;
    return op < Op::negate ? Expr::number(*value) : Expr::truth(!value->is_zero());
  }
  if (op == Op::equal && a.op() == Op::truth) return a.is_true() ? b : !b;
  if (op == Op::equal && b.op() == Op::truth) return b.is_true() ? a : !a;
  if (op > Op::negate && same_leaf(a, b)) return Expr::truth(op != Op::less);
  if (op > Op::negate && a.op() == Op::ite && a[1].is_constant() && a[2].is_constant() &&
      b.is_constant()) {
    return ite(a[0], Expr::fold(op, {a[1], b}), Expr::fold(op, {a[2], b}));
  }
  if (op > Op::negate && b.op() == Op::ite && b[1].is_constant() && b[2].is_constant() &&
      a.is_constant()) {
    return ite(b[0], Expr::fold(op, {a, b[1]}), Expr::fold(op, {a, b[2]}));
  }
  if ((op == Op::add && is_number(a, 0)) || (op == Op::multiply && is_number(a, 1))) return b;
  if ((op == Op::add || op == Op::subtract) && is_number(b, 0)) return a;
  if (op == Op::multiply && is_number(b, 1)) return a;
  return std::nullopt;
}

std::optional<Expr> fold_ite(const Expr& condition, const Expr& a, const Expr& b) {
  if (condition.op() == Op::truth) return condition.is_true() ? a : b;
  if (same_leaf(a, b)) return a;
  if (a.op() == Op::truth) return a.is_true() ? condition || b : !condition && b;
  if (b.op() == Op::truth) return b.is_true() ? !condition || a : condition && a;
  return std::nullopt;
}

void walk(const Expr& e, std::unordered_set<const void*>& seen,
          const std::function<void(const Expr&)>& visit) {
  if (!seen.insert(e.id()).second) return;
  for (const Expr& operand : e.operands()) walk(operand, seen, visit);
  visit(e);
}

Expr rebuild(const Expr& e, std::unordered_map<const void*, Expr>& done, const Rewrite& replace) {
  if (e.operands().empty()) return replace(e);
  if (const auto known = done.find(e.id()); known != done.end()) return known->second;
  std::vector<Expr> operands;
  operands.reserve(e.operands().size());
  bool changed = false;
  for (const Expr& operand : e.operands()) {
    operands.push_back(rebuild(operand, done, replace));
    changed |= operands.back().id() != operand.id();
  }
  Expr result = changed ? Expr::fold(e.op(), operands) : e;
  // Folding may leave a part that was replaced already.
  if (result.op() == e.op() &&
      std::ranges::none_of(operands, [&](const Expr& o) { return o.id() == result.id(); })) {
    result = replace(result);
  }
  return done.emplace(e.id(), std::move(result)).first->second;
}

}  // namespace

Expr Expr::number(Integer value) { return Expr({Op::number, Sort::integer, std::move(value), {}}); }
Expr Expr::truth(bool value) { return Expr({Op::truth, Sort::boolean, value ? 1 : 0, {}}); }
Expr Expr::variable(Var var, Sort sort) { return Expr({Op::variable, sort, var, {}}); }

Expr Expr::make(Op op, std::vector<Expr> operands) {
  const Sort sort = result_sort(op, operands);
  return Expr({op, sort, 0, std::move(operands)});
}

Expr Expr::fold(Op op, std::vector<Expr> operands) {
  if (op == Op::conjunction || op == Op::disjunction) return fold_junction(op, std::move(operands));
  const Expr& first = operands[0];
  std::optional<Expr> simpler;
  if (op == Op::negation) {
    if (first.op() == Op::truth) simpler = truth(first.is_false());
    if (first.op() == Op::negation) simpler = first[0];
  } else if (op == Op::negate) {
    if (first.op() == Op::number) simpler = number(-first.value());
  } else if (op == Op::ite) {
    simpler = fold_ite(first, operands[1], operands[2]);
  } else if (op <= Op::equal) {
    simpler = fold_binary(op, first, operands[1]);
  } else if (op >= Op::forall && (operands.size() == 1 || operands.back().is_constant())) {
    simpler = operands.back();
  }
  return simpler ? *simpler : make(op, std::move(operands));
}

bool Expr::is_comparison() const {
  return op() >= Op::less && op() <= Op::equal && (*this)[0].sort() == Sort::integer;
}

std::optional<Integer> compute(Op op, const Integer& a, const Integer& b) {
  if (op >= Op::quotient && op <= Op::mod && b.is_zero()) return std::nullopt;
  if (op >= Op::add && op <= Op::mod) return arithmetic(op, a, b);
  switch (op) {
    case Op::less: return Integer(a < b ? 1 : 0);
    case Op::less_equal: return Integer(a <= b ? 1 : 0);
    case Op::equal: return Integer(a == b ? 1 : 0);
    default: return std::nullopt;
  }
}

void for_each_node(const Expr& root, const std::function<void(const Expr&)>& visit) {
  if (root.operands().empty()) return visit(root);
  std::unordered_set<const void*> seen;
  walk(root, seen, visit);
}

std::vector<Var> variables_of(const Expr& root) {
  std::vector<Var> vars;
  for_each_node(root, [&](const Expr& e) {
    if (e.op() == Op::variable) vars.push_back(e.var());
  });
  std::ranges::sort(vars);
  vars.erase(std::unique(vars.begin(), vars.end()), vars.end());
  return vars;
}

std::vector<Expr> conjuncts_of(const Expr& root) {
  std::vector<Expr> parts;
  std::vector<Expr> pending{root};
  std::unordered_set<const void*> seen;
  while (!pending.empty()) {
    const Expr e = pending.back();
    pending.pop_back();
    if (e.is_true() || !seen.insert(e.id()).second) continue;
    if (e.op() == Op::conjunction) {
      pending.insert(pending.end(), e.operands().rbegin(), e.operands().rend());
    } else {
      parts.push_back(e);
    }
  }
  return parts;
}

std::vector<Expr> rewrite(const std::vector<Expr>& roots, const Rewrite& replace) {
  std::unordered_map<const void*, Expr> done;
  std::vector<Expr> results;
  results.reserve(roots.size());
  for (const Expr& root : roots) results.push_back(rebuild(root, done, replace));
  return results;
}

Expr rewrite(const Expr& root, const Rewrite& replace) {
  std::unordered_map<const void*, Expr> done;
  return rebuild(root, done, replace);
}

Expr substitute(const Expr& root, const std::vector<Expr>& values) {
  return rewrite(root, [&](const Expr& e) {
    return e.op() == Op::variable && e.var() < values.size() ? values[e.var()] : e;
  });
}

}  // namespace polycert
