#include "trusted/w/judge.hpp"

#include <fmt/core.h>

#include "trusted/smtlib/certificate.hpp"
#include "trusted/w/obligations.hpp"
#include "trusted/w/parser.hpp"
#include "trusted/w/record.hpp"
#include "trusted/w/replay.hpp"

namespace certcheck::w {

namespace {

// The definition's body over the program's variables, which its parameters name.
Term invariant_of(const smtlib::Definition& definition, const Program& program, Task& task) {
  std::vector<Term> variables;
  for (const Term parameter : definition.parameters) {
    const auto found = program.variables.find(std::string(parameter->text));
    if (found == program.variables.end()) {
      task.certificate.refuse(definition.name.at,
                              fmt::format("the program has no variable '{}'", parameter->text));
    }
    if (found->second->sort != parameter->sort) {
      task.certificate.refuse(definition.name.at,
                              fmt::format("'{}' has the wrong sort", parameter->text));
    }
    variables.push_back(found->second);
  }
  return definition.expand(variables, task.terms).term;
}

}  // namespace

std::optional<Obligations> judge(Task& task) {
  const Program program = parse_program(task.source, task.terms);
  task.report.set_checks(program.checks, omitted_kinds(task.source.text));

  smtlib::CertificateForm form;
  std::unordered_map<std::string_view, size_t> places;
  for (size_t index = 0; index < program.places.size(); ++index) {
    const std::string& name = program.places[index].name;
    if (name.empty()) continue;
    places[name] = index;
    form.definable.insert(name);
  }
  std::vector<Integer> inputs;
  form.run_command = "counterexample";
  form.read_run = [&](smtlib::Lexer& lexer) {
    while (!lexer.sees_close()) inputs.push_back(lexer.integer());
    lexer.close();
  };

  const auto definitions = smtlib::read_certificate(task, form);
  if (!definitions) {
    replay(program, inputs, task);
    return std::nullopt;
  }
  Invariants invariants(program.places.size());
  for (const smtlib::Definition& definition : *definitions) {
    invariants[places.at(definition.name.text)] = invariant_of(definition, program, task);
  }
  return derive_obligations(program, invariants, task);
}

}  // namespace certcheck::w
