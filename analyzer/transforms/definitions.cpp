#include "analyzer/transforms/definitions.hpp"

#include <algorithm>
#include <unordered_map>

#include "analyzer/ir/inspect.hpp"
#include "analyzer/ir/instances.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

// Each round rewrites the whole clause.
constexpr int most_rounds = 40;

// A term with no value cannot stand for a variable in a derivation.
bool may_divide_by_zero(const Expr& term) {
  return has_node(term, [](const Expr& e) {
    return e.is_division() && (!e[1].is_constant() || e[1].value().is_zero());
  });
}

class Definitions {
 public:
  explicit Definitions(const Clause& clause)
      : is_argument_(clause.variables.size()), values_(clause.variables.size()) {
    for (const Atom& premise : clause.premises) {
      for (const Expr& argument : premise.arguments) {
        if (argument.op() == Op::variable) is_argument_[argument.var()] = true;
      }
    }
  }

  // Whether the conjunct is now a definition.
  bool take(const Expr& conjunct) {
    if (conjunct.op() == Op::variable) return define(conjunct, Expr::truth(true));
    if (conjunct.op() == Op::negation) return define(conjunct[0], Expr::truth(false));
    if (conjunct.op() != Op::equal) return false;
    if (define(conjunct[0], conjunct[1]) || define(conjunct[1], conjunct[0])) return true;
    const std::optional<Constraint> linear = constraint_of(conjunct);
    if (!linear || !linear->is_equality) return false;
    return std::ranges::any_of(linear->form.terms(), [&](const LinearForm::Term& term) {
      return abs(term.coefficient) == 1 &&
             define(Expr::variable(term.var),
                    to_expr(LinearForm::variable(term.var) - linear->form * term.coefficient));
    });
  }

  Expr resolved(const Expr& e) {
    if (e.op() != Op::variable || !values_[e.var()]) return e;
    if (const auto known = resolved_.find(e.var()); known != resolved_.end()) return known->second;
    const Expr value = rewrite(*values_[e.var()], [&](const Expr& part) { return resolved(part); });
    return resolved_[e.var()] = value;
  }

 private:
  bool define(const Expr& variable, const Expr& value) {
    if (variable.op() != Op::variable || values_[variable.var()]) return false;
    if (is_argument_[variable.var()] && value.op() != Op::truth) return false;
    std::vector<bool> seen(values_.size());
    if (depends_on(value, variable.var(), seen) || may_divide_by_zero(value)) return false;
    values_[variable.var()] = value;
    return true;
  }

  bool depends_on(const Expr& term, Var target, std::vector<bool>& seen) const {
    return std::ranges::any_of(variables_of(term), [&](Var var) {
      if (seen[var]) return false;
      seen[var] = true;
      return var == target || (values_[var] && depends_on(*values_[var], target, seen));
    });
  }

  std::vector<bool> is_argument_;
  std::vector<std::optional<Expr>> values_;
  std::unordered_map<Var, Expr> resolved_;
};

// Chains of inlined increments would otherwise grow without bound.
Expr collected(const Expr& e) {
  const bool is_nested_sum = (e.op() == Op::add || e.op() == Op::subtract) &&
                             (!e[0].operands().empty() || !e[1].operands().empty());
  const std::optional<LinearForm> form = is_nested_sum ? linear_form_of(e) : std::nullopt;
  return form && form->terms().size() <= 2 ? to_expr(*form) : e;
}

void renumber(Clause& clause, std::vector<Expr>& dependents) {
  const std::vector<ExprType> sorts = std::exchange(clause.variables, {});
  std::vector<std::optional<Expr>> renamed(sorts.size());
  rewrite(clause, [&](const Expr& e) {
    if (e.op() != Op::variable) return e;
    if (!renamed[e.var()]) renamed[e.var()] = clause.fresh(e.type());
    return *renamed[e.var()];
  });
  // A variable that the clause has lost may have any value.
  dependents = rewrite(dependents, [&](const Expr& e) {
    if (e.op() != Op::variable) return e;
    return renamed[e.var()].value_or(e.sort() == Sort::boolean ? Expr() : Expr::number(0));
  });
}

}  // namespace

Clause without_definitions(Clause clause, std::vector<Expr>& dependents) {
  for (int round = 0; round < most_rounds; ++round) {
    Definitions definitions(clause);
    std::vector<Expr> conjuncts = conjuncts_of(clause.constraint);
    if (std::erase_if(conjuncts, [&](const Expr& e) { return definitions.take(e); }) == 0) break;
    clause.constraint = all_of(std::move(conjuncts));
    const auto replace = [&](const Expr& e) {
      return e.op() == Op::variable ? definitions.resolved(e) : collected(e);
    };
    rewrite(clause, replace, dependents);
  }
  renumber(clause, dependents);
  return clause;
}

}  // namespace polycert
