#include "analyzer/engines/guided/partition.hpp"

#include <algorithm>
#include <map>

#include "analyzer/engines/thresholds.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::guided {

namespace {

// Each residue is a case.
constexpr int largest_modulus = 12;

// The clause's variables that the atom's arguments give away, as forms over its parameters.
std::map<Var, LinearForm> solved(const Atom& atom) {
  std::map<Var, LinearForm> known;
  for (const bool is_last_pass : {false, true}) {
    for (Var position = 0; position < atom.arguments.size(); ++position) {
      const Expr& argument = atom.arguments[position];
      if (argument.sort() != Sort::integer || (argument.op() == Op::variable) == is_last_pass)
        continue;
      const std::optional<LinearForm> form = linear_form_of(argument);
      if (!form) continue;
      LinearForm rest = LinearForm::variable(position) - form->constant();
      std::vector<LinearForm::Term> unknown;
      for (const LinearForm::Term& term : form->terms()) {
        if (known.contains(term.var)) {
          rest.add_multiple(known[term.var], -term.coefficient);
        } else {
          unknown.push_back(term);
        }
      }
      if (unknown.size() == 1 && abs(unknown[0].coefficient) == 1) {
        known[unknown[0].var] = rest * unknown[0].coefficient;
      }
    }
  }
  return known;
}

Split normal(Split split) {
  if (split.modulus != 0) {
    split.form.set_constant(0);
    return split;
  }
  split.form = Constraint{split.form}.tightened().form;
  if (!split.form.is_constant() && split.form.terms()[0].coefficient < 0) {
    split.form = -split.form - 1;
  }
  return split;
}

void add_on(const Atom& atom, const std::set<Split>& splits, std::set<Split>& found) {
  const std::map<Var, LinearForm> known = solved(atom);
  for (const Split& split : splits) {
    LinearForm form = split.form.constant();
    const bool is_expressible = std::ranges::all_of(split.form.terms(), [&](const auto& term) {
      const auto value = known.find(term.var);
      if (value != known.end()) form.add_multiple(value->second, term.coefficient);
      return value != known.end();
    });
    if (is_expressible && !form.is_constant()) found.insert(normal({form, split.modulus}));
  }
}

}  // namespace

Facts Partition::case_of(PredicateId predicate, const Flags& flags,
                         const Valuation& parameters) const {
  Facts sides;
  for (const auto& [form, modulus, only_at] : splits[predicate]) {
    if (only_at && *only_at != flags) continue;
    const Integer value = value_at(form, parameters);
    if (modulus == 0) {
      sides.constraints.push_back({value >= 0 ? form : -form - 1});
    } else {
      sides.congruences.push_back({form - euclid_mod(value, modulus), modulus});
    }
  }
  return sides;
}

bool Partition::add(PredicateId predicate, Split split) {
  split = normal(std::move(split));
  return !split.form.is_constant() && !splits[predicate].contains({split.form, split.modulus}) &&
         splits[predicate].insert(std::move(split)).second;
}

std::set<Split> splits_in(const Expr& condition) {
  std::set<Split> splits;
  for (const LinearForm& boundary : boundaries_of(condition)) splits.insert({boundary});
  for_each_node(condition, [&](const Expr& e) {
    if (!e.is_division() || e[1].op() != Op::number) return;
    const Integer modulus = abs(e[1].value());
    const std::optional<LinearForm> dividend = linear_form_of(e[0]);
    if (!dividend || modulus < 2 || modulus > largest_modulus) return;
    splits.insert(normal({*dividend, modulus}));
  });
  return splits;
}

Mined mine(const ClauseSystem& system) {
  const std::vector<std::set<Split>> none(system.predicates.size());
  Mined mined{none, none, none};
  for (const Clause& clause : system.clauses) {
    std::set<Split> splits = splits_in(clause.constraint);
    if (clause.head) {
      for (const Expr& argument : clause.head->arguments) splits.merge(splits_in(argument));
      add_on(*clause.head, splits, mined.results[clause.head->predicate]);
    }
    for (const Atom& premise : clause.premises) {
      add_on(premise, splits, (clause.head ? mined.guards : mined.checked)[premise.predicate]);
    }
  }
  return mined;
}

}  // namespace polycert::guided
