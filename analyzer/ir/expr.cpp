#include "analyzer/ir/expr.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_map>
#include <unordered_set>

#include "analyzer/ir/arithmetic.hpp"
#include "analyzer/ir/operators.hpp"

namespace polycert {

namespace {

// Flattening copies operands, so it stops where long chains would make it quadratic.
constexpr std::size_t flattened_operands = 32;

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

std::optional<Expr> fold_arithmetic(Op op, const Expr& a, const Expr& b) {
  if (a.is_constant() && b.is_constant()) {
    std::optional<Integer> value = compute(op, a.value(), b.value());
    if (!value) return std::nullopt;
    return Expr::number(std::move(*value), a.sort() == Sort::real ? Sort::real : Sort::integer);
  }
  if ((op == Op::add && is_number(a, 0)) || (op == Op::multiply && is_number(a, 1))) return b;
  if ((op == Op::add || op == Op::subtract) && is_number(b, 0)) return a;
  if (op == Op::multiply && is_number(b, 1)) return a;
  return std::nullopt;
}

bool chooses_between_constants(const Expr& e) {
  return e.op() == Op::ite && e[1].is_constant() && e[2].is_constant();
}

std::optional<Expr> fold_relation(Op op, const Expr& a, const Expr& b) {
  if (a.is_constant() && b.is_constant()) {
    return Expr::truth(compute(op, a.value(), b.value()) == Integer(1));
  }
  if (op == Op::equal && a.op() == Op::truth) return a.is_true() ? b : !b;
  if (op == Op::equal && b.op() == Op::truth) return b.is_true() ? a : !a;
  if (a.id() == b.id()) return Expr::truth(op != Op::less);
  if (chooses_between_constants(a) && b.is_constant()) {
    return ite(a[0], Expr::fold(op, {a[1], b}), Expr::fold(op, {a[2], b}));
  }
  if (chooses_between_constants(b) && a.is_constant()) {
    return ite(b[0], Expr::fold(op, {a, b[1]}), Expr::fold(op, {a, b[2]}));
  }
  return std::nullopt;
}

std::optional<Expr> fold_ite(const Expr& condition, const Expr& a, const Expr& b) {
  if (condition.op() == Op::truth) return condition.is_true() ? a : b;
  if (a.id() == b.id()) return a;
  if (a.op() == Op::truth) return a.is_true() ? condition || b : !condition && b;
  if (b.op() == Op::truth) return b.is_true() ? !condition || a : condition && a;
  return std::nullopt;
}

std::optional<Expr> fold_unary(Op op, const Expr& a) {
  if (op == Op::negate && a.op() == Op::number) return Expr::number(-a.value(), a.type());
  if (op == Op::negation && a.op() == Op::truth) return Expr::truth(a.is_false());
  if (op == Op::negation && a.op() == Op::negation) return a[0];
  return std::nullopt;
}

std::optional<Expr> simpler_than(Op op, const std::vector<Expr>& a) {
  const OperatorInfo& info = info_of(op);
  if (info.arity == 1) return fold_unary(op, a[0]);
  switch (info.signature) {
    case Signature::arithmetic:
    case Signature::division: return fold_arithmetic(op, a[0], a[1]);
    case Signature::order:
    case Signature::equality: return fold_relation(op, a[0], a[1]);
    case Signature::choice: return fold_ite(a[0], a[1], a[2]);
    case Signature::binder:
      return a.size() == 1 || a.back().is_constant() ? std::optional(a.back()) : std::nullopt;
    default: return std::nullopt;
  }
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

Expr Expr::number(Integer value, ExprType type) {
  assert(type.is_numeric() || type.sort() == Sort::bit_vector);
  if (type.sort() == Sort::bit_vector) {
    value = euclid_mod(value, Integer::power_of_two(type.width()));
  }
  return Expr({Op::number, std::move(type), std::move(value), {}});
}

Expr Expr::truth(bool value) { return Expr({Op::truth, Sort::boolean, value ? 1 : 0, {}}); }
Expr Expr::variable(Var var, Sort sort) { return variable(var, ExprType(sort)); }
Expr Expr::variable(Var var, ExprType type) {
  return Expr({Op::variable, std::move(type), var, {}});
}

Expr Expr::make(Op op, std::vector<Expr> operands) {
  assert(is_well_typed(op, operands));
  ExprType type = result_type(op, operands);
  return Expr({op, std::move(type), 0, std::move(operands)});
}

Expr Expr::fold(Op op, std::vector<Expr> operands) {
  if (op == Op::conjunction || op == Op::disjunction) return fold_junction(op, std::move(operands));
  std::optional<Expr> simpler = simpler_than(op, operands);
  return simpler ? std::move(*simpler) : make(op, std::move(operands));
}

bool Expr::is_comparison() const {
  const Signature signature = info_of(op()).signature;
  return (signature == Signature::order || signature == Signature::equality) &&
         (*this)[0].sort() == Sort::integer;
}

bool Expr::is_division() const { return info_of(op()).signature == Signature::division; }
bool Expr::is_quantifier() const { return info_of(op()).signature == Signature::binder; }

std::optional<Integer> compute(Op op, const Integer& a, const Integer& b) {
  const OperatorInfo& info = info_of(op);
  if (info.signature == Signature::arithmetic && info.arity == 2) return arithmetic(op, a, b);
  if (info.signature == Signature::division && !b.is_zero()) return arithmetic(op, a, b);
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
