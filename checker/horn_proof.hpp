// Judging a certificate for Horn clauses. A model's obligations are the clauses themselves.
#pragma once

#include "certificate.hpp"
#include "horn_derivation.hpp"
#include "obligations.hpp"

namespace certcheck {

// The clause's formula with the model's definitions, or `true`, in place of the predicates.
inline Term interpret(const Clause& clause, const Definitions& model, Terms& terms) {
  Substitution meanings;
  for (const Term part : parts(clause.formula)) {
    // A quantifier that is left holds no predicate. It is not copied, as its variable may be free
    // too.
    if (part->op == Forall) meanings[part] = part;
    if (part->op != Apply) continue;
    const auto defined = model.find(part->args[0]->text);
    const vector<Term> args(part->args.begin() + 1, part->args.end());
    meanings[part] = defined == model.end() ? terms.truth : defined->second.apply(args, terms);
  }
  return terms.substitute(clause.formula, meanings);
}

inline void check_clauses(Task& task) {
  const Clauses clauses(task.source, task.terms);
  for (const Clause& clause : clauses.all) {
    if (!clause.head) task.report->checks.push_back({"assert", clause.at});
  }
  const auto follow = [&](SmtReader& reader) { Derivation(clauses.all, task).follow(reader); };
  const auto definitions = read_certificate(task, true, clauses.predicates, follow);
  if (!definitions) return;

  Definitions model;
  for (const Definition& definition : *definitions) {
    const auto& [kind, name, at] = definition.name;
    const bool fits = clauses.predicates.at(name).takes(definition.parameters);
    task.certificate.require(fits, at, "'{}' does not have its declared sorts", name);
    model[name] = definition;
  }
  Paths paths(task.terms);
  std::deque<Obligation> obligations;
  for (const Clause& clause : clauses.all) {
    // The conjunction is never solved: it only lists the variables for the message.
    const Goal goal{task.terms.make(And, clause.variables), interpret(clause, model, task.terms)};
    const string failure = format("the model violates clause {}", obligations.size() + 1);
    obligations.push_back({paths.root(), {goal}, clause.at, failure});
  }
  Prover(task, paths).discharge(std::move(obligations));
}

}  // namespace certcheck
