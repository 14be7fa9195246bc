#include "analyzer/ir/instances.hpp"

#include <algorithm>
#include <unordered_map>

#include "analyzer/ir/inspect.hpp"

namespace polycert {

namespace {

// `AnyClause` is Clause, const or not.
template <class AnyClause>
void for_each_expression(AnyClause& clause, const auto& visit) {
  for (auto& premise : clause.premises) std::ranges::for_each(premise.arguments, visit);
  visit(clause.constraint);
  if (clause.head) std::ranges::for_each(clause.head->arguments, visit);
}

Expr without_quantifiers(const Expr& formula) {
  std::vector<Expr> parts = conjuncts_of(formula);
  std::erase_if(parts, has_quantifier);
  return all_of(std::move(parts));
}

// Three-valued logic: an `ite` needs only the branch that it takes, and one operand can decide a
// conjunction or a disjunction.
class Definedness {
 public:
  Expr of(const Expr& e) {
    if (e.operands().empty()) return true_;
    if (const auto known = known_.find(e.id()); known != known_.end()) return known->second;
    return known_[e.id()] = of_compound(e);
  }

 private:
  Expr of_compound(const Expr& e) {
    std::vector<Expr> parts;
    for (const Expr& operand : e.operands()) parts.push_back(of(operand));
    if (e.is_division()) parts.push_back(!equal(e[1], Expr::number(0)));
    if (std::ranges::all_of(parts, &Expr::is_true)) return true_;
    if (e.op() == Op::ite) return parts[0] && ite(e[0], parts[1], parts[2]);
    std::vector<Expr> ways{all_of(parts)};
    if (e.op() == Op::conjunction || e.op() == Op::disjunction) {
      for (std::size_t i = 0; i < parts.size(); ++i) {
        ways.push_back(parts[i] && (e.op() == Op::conjunction ? !e[i] : e[i]));
      }
    }
    return any_of(std::move(ways));
  }

  const Expr true_;
  std::unordered_map<const void*, Expr> known_;
};

}  // namespace

ClauseSystem with_premise_invariants(ClauseSystem system, const Interpretation& invariants) {
  Interpretation plain;
  for (const Expr& invariant : invariants) plain.push_back(without_quantifiers(invariant));
  for (Clause& clause : system.clauses) {
    for (const Atom& premise : clause.premises) {
      clause.constraint =
          clause.constraint && substitute(plain[premise.predicate], premise.arguments);
    }
  }
  return system;
}

Expr body_of(const Clause& clause, const Interpretation& invariants) {
  std::vector<Expr> parts{clause.constraint};
  for (const Atom& premise : clause.premises) {
    parts.push_back(substitute(invariants[premise.predicate], premise.arguments));
  }
  return all_of(std::move(parts));
}

Expr definedness_of(const Clause& clause) {
  Definedness definedness;
  std::vector<Expr> parts;
  for_each_expression(clause, [&](const Expr& e) {
    // Each conjunct of the constraint is true, so each must be defined.
    const bool is_constraint = &e == &clause.constraint;
    for (const Expr& part : is_constraint ? conjuncts_of(e) : std::vector{e}) {
      parts.push_back(definedness.of(part));
    }
  });
  return all_of(std::move(parts));
}

void rewrite(std::span<Clause> clauses, const Rewrite& replace, std::span<Expr> dependents) {
  std::vector<Expr> roots;
  for (const Clause& clause : clauses) {
    for_each_expression(clause, [&](const Expr& e) { roots.push_back(e); });
  }
  roots.insert(roots.end(), dependents.begin(), dependents.end());
  roots = rewrite(roots, replace);
  auto next = roots.begin();
  for (Clause& clause : clauses) for_each_expression(clause, [&](Expr& e) { e = *next++; });
  std::copy(next, roots.end(), dependents.begin());
}

std::vector<Clause> shifted(std::vector<Clause> clauses, Var first) {
  rewrite(std::span(clauses), [&](const Expr& e) {
    return e.op() == Op::variable ? Expr::variable(first + e.var(), e.type()) : e;
  });
  return clauses;
}

Expr arguments_are(const Atom& atom, Var first) {
  std::vector<Expr> equations;
  equations.reserve(atom.arguments.size());
  for (const Expr& argument : atom.arguments) {
    equations.push_back(equal(Expr::variable(first++, argument.type()), argument));
  }
  return all_of(std::move(equations));
}

}  // namespace polycert
