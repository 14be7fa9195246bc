#include "trusted/horn/judge.hpp"

#include <fmt/core.h>

#include "trusted/horn/derivation.hpp"
#include "trusted/horn/problem.hpp"
#include "trusted/smtlib/certificate.hpp"

namespace certcheck::horn {

namespace {

using smtlib::Definition;
using Model = std::unordered_map<std::string_view, Definition>;

std::vector<Check> checks_of(const Problem& problem) {
  std::vector<Check> checks;
  for (const Clause& clause : problem.clauses) {
    if (clause.is_query()) checks.push_back({CheckKind::Assert, clause.at});
  }
  return checks;
}

Model to_model(const std::vector<Definition>& definitions, const Problem& problem,
               const Source& certificate) {
  Model model;
  for (const Definition& definition : definitions) {
    const smtlib::Token& name = definition.name;
    if (!problem.predicates.at(name.text).takes(definition.parameters)) {
      certificate.refuse(name.at, fmt::format("'{}' does not have its declared sorts", name.text));
    }
    model[name.text] = definition;
  }
  return model;
}

// A predicate that the model leaves out is `true`.
Term meaning_of(Term application, const Model& model, Terms& terms) {
  const auto defined = model.find(application->args[0]->text);
  if (defined == model.end()) return terms.truth();
  const std::vector<Term> args(application->args.begin() + 1, application->args.end());
  return defined->second.expand(args, terms).term;
}

// In a Horn clause, no predicate stands under a quantifier or in another's arguments.
Term interpret(const Clause& clause, const Model& model, Terms& terms) {
  Substitution images;
  for (const Term part : parts(clause.formula)) {
    if (part->op == Op::Apply) images[part] = meaning_of(part, model, terms);
  }
  return terms.substitute(clause.formula, images);
}

Obligations obligations_of(const Problem& problem, const Model& model, Task& task) {
  Obligations obligations;
  size_t queries = 0;
  for (const Clause& clause : problem.clauses) {
    std::optional<size_t> check;
    if (clause.is_query()) {
      check = queries;
      ++queries;
    }
    const Goal goal{.formula = interpret(clause, model, task.terms), .shown = clause.variables};
    obligations.push_back(
        {.path = task.paths.root(),
         .goals = {goal},
         .is_required = true,
         .check = check,
         .at = clause.at,
         .failure = fmt::format("the model violates clause {}", obligations.size() + 1)});
  }
  return obligations;
}

}  // namespace

std::optional<Obligations> judge(Task& task) {
  const Problem problem = read_problem(task.source, task.terms);
  task.report.set_checks(checks_of(problem), {});

  smtlib::CertificateForm form;
  form.is_definable = [&](std::string_view name) { return problem.predicates.contains(name); };
  form.passed_over = problem.macros_and_named_terms;
  form.may_be_solver_output = true;
  form.run_commands["derivation"] = [&](smtlib::Lexer& lexer) {
    replay_derivation(problem.clauses, lexer, task);
  };

  const auto definitions = smtlib::read_certificate(task, form);
  if (!definitions) return std::nullopt;
  return obligations_of(problem, to_model(*definitions, problem, task.certificate), task);
}

}  // namespace certcheck::horn
