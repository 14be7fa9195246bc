// Judging a certificate for Horn clauses. A model's obligations are the clauses themselves.
#include <algorithm>

#include "horn_clauses.hpp"
#include "obligations.hpp"

namespace certcheck {

// The definition of each predicate that has one, by its symbol.
using Model = std::unordered_map<Term, const Definition*>;

// Gives nothing if something other than a predicate is defined.
static std::optional<Model> bind_model(Task& task, const Clauses& clauses,
                                       const vector<Definition>& definitions) {
  Model model;
  for (const Definition& definition : definitions) {
    const auto& [name, at, parameters, body] = definition;
    const auto declared = clauses.predicates.find(name);
    if (declared == clauses.predicates.end()) {
      task.report.note(
          task.certificate.locate(at, format("'{}' is not a declared predicate", name)));
      continue;
    }
    if (body->sort != Sort::Bool || !std::ranges::equal(parameters, declared->second.parameters, {},
                                                        &Node::sort, &Node::sort)) {
      task.certificate.refuse(at, format("'{}' does not have its declared sorts", name));
    }
    model[declared->second.body->args[0]] = &definition;
  }
  return model.size() == definitions.size() ? std::optional(model) : std::nullopt;
}

static Obligation obligation_of(const Clause& clause, size_t number, const Model& model,
                                Terms& terms, Path root) {
  Substitution meanings;
  vector<Term> shown = clause.variables;
  for (const Term part : parts(clause.formula)) {
    if (part->op != Op::Apply) continue;
    const auto defined = model.find(part->args[0]);
    const vector<Term> arguments(part->args.begin() + 1, part->args.end());
    meanings[part] =
        defined == model.end() ? terms.truth : defined->second->apply(arguments, terms);
  }
  const Term instance = terms.substitute(clause.formula, meanings);
  const string_view head = clause.head ? clause.head->args[0]->text : "false";
  return {root,
          {{terms.make(Op::And, shown), instance}},
          clause.at,
          format("the model violates clause {}, whose head is {}", number, head)};
}

static void report_derivation(Task& task, const Clauses& clauses, const Derived& derived) {
  if (derived.verdict == Verdict::Unsafe) {
    const Position at = clauses.all[derived.last_clause].at;
    task.report.note(task.source.locate(at, "this query is reached"));
    task.report.update([&](Findings& found) {
      for (Check& check : found.checks)
        check.status = check.at.offset == at.offset ? "failed" : "open";
    });
  }
  task.report.conclude(derived.verdict, derived.reason);
}

void check_clauses(Task& task) {
  const Clauses clauses = read_clauses(task.source, task.terms);
  for (const Clause& clause : clauses.all) {
    if (clause.head) continue;
    task.report.update([&](Findings& found) { found.checks.push_back({"assert", clause.at}); });
  }
  Derived derived{};
  const auto definitions = read_certificate(
      task, true, [&](SmtReader& reader) { derived = follow_derivation(clauses, reader, task); });
  if (!definitions) return report_derivation(task, clauses, derived);
  const std::optional<Model> model = bind_model(task, clauses, *definitions);
  if (!model) return task.report.conclude(Verdict::Invalid, "a definition names no predicate");
  Paths paths(task.terms);
  std::deque<Obligation> obligations;
  for (const Clause& clause : clauses.all) {
    obligations.push_back(
        obligation_of(clause, obligations.size() + 1, *model, task.terms, paths.root()));
  }
  discharge(task, paths, std::move(obligations));
}

}  // namespace certcheck
