#include "analyzer/ir/linear_expr.hpp"

#include <unordered_map>

#include "analyzer/ir/operators.hpp"

namespace polycert {

namespace {

using Forms = std::unordered_map<const void*, LinearForm>;

std::optional<LinearForm> linear_form(const Expr& e, Forms& known) {
  // Linear forms are over integers: their constraints get tightened.
  if (e.sort() == Sort::real || e.sort() == Sort::bit_vector) return std::nullopt;
  if (e.op() == Op::number) return LinearForm(e.value());
  if (e.op() == Op::variable) return LinearForm::variable(e.var());
  if (info_of(e.op()).signature != Signature::arithmetic) return std::nullopt;
  if (const auto at = known.find(e.id()); at != known.end()) return at->second;
  auto a = linear_form(e[0], known);
  if (!a) return std::nullopt;
  if (e.op() == Op::negate) return -*a;
  const auto b = linear_form(e[1], known);
  if (!b) return std::nullopt;
  if (e.op() != Op::multiply) {
    a->add_multiple(*b, e.op() == Op::add ? 1 : -1);
  } else if (a->is_constant() || b->is_constant()) {
    a = a->is_constant() ? *b * a->constant() : *a * b->constant();
  } else {
    return std::nullopt;
  }
  // Only a node with two compound operands can double the work.
  if (!e[0].operands().empty() && !e[1].operands().empty()) known.emplace(e.id(), *a);
  return a;
}

}  // namespace

std::optional<LinearForm> linear_form_of(const Expr& e) {
  Forms known;
  return linear_form(e, known);
}

std::optional<Constraint> constraint_of(const Expr& e) {
  const bool negated = e.op() == Op::negation;
  const Expr& atom = negated ? e[0] : e;
  if (!atom.is_comparison() || (negated && atom.op() == Op::equal)) return std::nullopt;
  const auto a = linear_form_of(atom[0]);
  const auto b = linear_form_of(atom[1]);
  if (!a || !b) return std::nullopt;
  const LinearForm slack = *b - *a - (atom.op() == Op::less ? 1 : 0);
  return Constraint{negated ? -slack - 1 : slack, atom.op() == Op::equal}.tightened();
}

Expr to_expr(const LinearForm& form) {
  std::optional<Expr> sum;
  const auto append = [&](const Integer& coefficient, const Expr& factor) {
    if (!sum) {
      sum = Expr::number(coefficient) * factor;
    } else {
      const Expr term = Expr::number(abs(coefficient)) * factor;
      sum = coefficient.sign() < 0 ? *sum - term : *sum + term;
    }
  };
  for (const int sign : {1, -1}) {
    for (const auto& [var, coefficient] : form.terms()) {
      if (coefficient.sign() == sign) append(coefficient, Expr::variable(var));
    }
  }
  append(form.constant(), Expr::number(1));
  return *sum;
}

Expr to_expr(const Constraint& constraint) {
  LinearForm greater;
  LinearForm smaller;
  for (const auto& [var, coefficient] : constraint.form.terms()) {
    (coefficient.sign() > 0 ? greater : smaller).add_term(var, abs(coefficient));
  }
  if (greater.is_constant()) {
    greater.set_constant(constraint.form.constant());
    if (constraint.is_equality) std::swap(greater, smaller);
  } else {
    smaller.set_constant(-constraint.form.constant());
  }
  return constraint.is_equality ? equal(to_expr(greater), to_expr(smaller))
                                : less_equal(to_expr(smaller), to_expr(greater));
}

Expr to_expr(const Congruence& congruence) {
  LinearForm variable_part = congruence.form;
  variable_part.set_constant(0);
  return equal(Expr::fold(Op::mod, {to_expr(variable_part), Expr::number(congruence.modulus)}),
               Expr::number(euclid_mod(-congruence.form.constant(), congruence.modulus)));
}

Expr to_expr(const Facts& facts) {
  std::vector<Expr> parts;
  for (const Constraint& constraint : facts.constraints) parts.push_back(to_expr(constraint));
  for (const Congruence& congruence : facts.congruences) parts.push_back(to_expr(congruence));
  return all_of(std::move(parts));
}

Expr with_sorts(const Expr& formula, const std::function<Sort(Var)>& sort_of) {
  return rewrite(formula, [&](const Expr& e) {
    const bool is_flag =
        e.op() == Op::variable && e.sort() == Sort::integer && sort_of(e.var()) == Sort::boolean;
    return is_flag ? as_integer(Expr::variable(e.var(), Sort::boolean)) : e;
  });
}

Expr as_integer(const Expr& e) {
  return e.sort() == Sort::boolean ? ite(e, Expr::number(1), Expr::number(0)) : e;
}

}  // namespace polycert
