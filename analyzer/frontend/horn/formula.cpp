#include "analyzer/frontend/horn/formula.hpp"

#include <algorithm>
#include <map>

#include "analyzer/frontend/text/source.hpp"

namespace polycert::horn {

namespace {

using Kind = Structure::Kind;

constexpr std::size_t most_clauses = 10'000;

// One way to violate an assertion: these atoms hold, and so do these conditions.
struct Case {
  std::vector<const Structure*> premises;
  Expr condition;
};
using Cases = std::vector<Case>;

// Puts the negated assertion into disjunctive form, as far as it holds predicates.
class Splitter {
 public:
  const Structure* head() const { return head_; }

  // The cases in which `term` has the value `truth`. Beneath a choice there can be no head.
  Cases cases(const Term& term, bool truth, bool in_choice) {
    if (!term.structure) return {{{}, truth ? term.plain : !term.plain}};
    const std::tuple key(term.id(), truth, in_choice);
    if (const auto known = known_.find(key); known != known_.end()) return known->second;
    return known_[key] = split(*term.structure, truth, in_choice);
  }

 private:
  Cases split(const Structure& s, bool truth, bool in_choice) {
    switch (s.kind) {
      case Kind::atom: return truth ? Cases{{{&s}}} : take_head(s, in_choice);
      case Kind::negation: return cases(s.operands[0], !truth, in_choice);
      case Kind::forall:
      case Kind::exists:
        if ((s.kind == Kind::exists) != truth) {
          throw InputError(s.at,
                           "not a Horn clause: a premise may hold 'exists' and a conclusion "
                           "'forall', but not the other way round");
        }
        return cases(s.operands[0], truth, in_choice);
      default:
        return (s.kind == Kind::conjunction) == truth || s.operands.size() == 1
                   ? all(s, truth, in_choice)
                   : any(s, truth);
    }
  }

  Cases take_head(const Structure& atom, bool in_choice) {
    if (in_choice) {
      throw InputError(atom.at,
                       "not a Horn clause: a predicate that is concluded must be the whole "
                       "conclusion; write one assert for each part");
    }
    if (head_ && head_ != &atom) {
      throw InputError(atom.at, "not a Horn clause: this is a second positive predicate");
    }
    head_ = &atom;
    return Cases(1);
  }

  Cases all(const Structure& s, bool truth, bool in_choice) {
    std::vector<Cases> parts;
    std::size_t count = 1;
    for (const Term& operand : s.operands) {
      count *= parts.emplace_back(cases(operand, truth, in_choice)).size();
      limit(count, s);
    }
    Cases result(count);
    for (std::size_t i = 0; i < count; ++i) {
      std::vector<const Structure*>& premises = result[i].premises;
      std::vector<Expr> conditions;
      std::size_t digits = i;
      for (const Cases& part : parts) {
        const Case& chosen = part[digits % part.size()];
        digits /= part.size();
        conditions.push_back(chosen.condition);
        for (const Structure* premise : chosen.premises) {
          if (std::ranges::count(premises, premise) == 0) premises.push_back(premise);
        }
      }
      result[i].condition = all_of(std::move(conditions));
    }
    return result;
  }

  Cases any(const Structure& s, bool truth) {
    Cases result;
    std::vector<Expr> without_premises;
    for (const Term& operand : s.operands) {
      for (Case& one : cases(operand, truth, true)) {
        if (one.premises.empty()) {
          without_premises.push_back(one.condition);
        } else {
          result.push_back(std::move(one));
        }
      }
      limit(result.size(), s);
    }
    if (!without_premises.empty()) result.push_back({{}, any_of(std::move(without_premises))});
    return result;
  }

  static void limit(std::size_t count, const Structure& s) {
    if (count <= most_clauses) return;
    throw InputError(s.at,
                     "the predicates under 'or' split this assertion into more clauses than "
                     "the limit of " +
                         std::to_string(most_clauses));
  }

  const Structure* head_ = nullptr;
  std::map<std::tuple<const void*, bool, bool>, Cases> known_;
};

void put_free_variables_first(const Formula& formula, std::vector<Clause>& clauses) {
  const std::vector<Var>& free = formula.free_variables;
  if (free.empty() || free.back() + 1 == free.size()) return;
  std::vector<Var> order = free;
  for (Var var = 0; var < formula.variables.size(); ++var) {
    if (!std::ranges::binary_search(free, var)) order.push_back(var);
  }
  std::vector<ExprType> sorts;
  std::vector<Expr> renamed(order.size());
  for (const Var var : order) {
    renamed[var] = Expr::variable(sorts.size(), formula.variables[var]);
    sorts.push_back(formula.variables[var]);
  }
  const auto rename = [&](Atom& atom) {
    for (Expr& argument : atom.arguments) argument = substitute(argument, renamed);
  };
  for (Clause& clause : clauses) {
    clause.variables = sorts;
    clause.constraint = substitute(clause.constraint, renamed);
    for (Atom& premise : clause.premises) rename(premise);
    if (clause.head) rename(*clause.head);
  }
}

}  // namespace

Formula negated(Formula formula, Position at) {
  formula.term = {{}, std::make_shared<Structure>(Structure{Kind::negation, at, {formula.term}})};
  return formula;
}

std::vector<Clause> clauses_of(const Formula& formula) {
  Splitter splitter;
  std::vector<Clause> clauses;
  for (const Case& one : splitter.cases(formula.term, false, false)) {
    Clause& clause = clauses.emplace_back(Clause{formula.variables, {}, one.condition});
    for (const Structure* premise : one.premises) clause.premises.push_back(premise->atom);
    if (splitter.head()) clause.head = splitter.head()->atom;
  }
  put_free_variables_first(formula, clauses);
  return clauses;
}

}  // namespace polycert::horn
