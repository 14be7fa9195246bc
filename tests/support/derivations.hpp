// The meaning of a derivation, by evaluation alone.
#pragma once

#include <set>

#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/evaluate.hpp"

namespace polycert::test {

using Fact = std::pair<PredicateId, std::vector<Integer>>;

inline Fact ground(const Atom& atom, const std::vector<Integer>& values) {
  Fact fact{atom.predicate, {}};
  for (const Expr& argument : atom.arguments)
    fact.second.push_back(*Evaluator(values).value(argument));
  return fact;
}

inline bool applies(const Clause& clause, const std::vector<Integer>& values,
                    const std::set<Fact>& facts) {
  return Evaluator(values).holds(clause.constraint) &&
         std::ranges::all_of(clause.premises, [&](const Atom& premise) {
           return facts.contains(ground(premise, values));
         });
}

inline bool is_derivation(const ClauseSystem& system, const Derivation& derivation) {
  std::set<Fact> facts;
  for (const auto& [id, values] : derivation.steps) {
    const Clause& clause = system.clauses[id];
    if (!applies(clause, values, facts)) return false;
    if (clause.head) facts.insert(ground(*clause.head, values));
  }
  return !derivation.steps.empty() && system.clauses[derivation.steps.back().clause].is_query();
}

}  // namespace polycert::test
