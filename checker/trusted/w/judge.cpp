#include "trusted/w/judge.hpp"

#include <fmt/core.h>

#include "trusted/smtlib/certificate.hpp"
#include "trusted/w/obligations.hpp"
#include "trusted/w/parser.hpp"
#include "trusted/w/record.hpp"
#include "trusted/w/replay.hpp"

namespace certcheck::w {

namespace {

// Null if there is none. Where f.len could be an array's length or a scalar of f, it is the length.
Term variable_named(const std::string& name, const Program& program) {
  if (program.variables.contains(name)) return program.variables.at(name);
  if (program.private_variables.contains(name)) return program.private_variables.at(name);
  return nullptr;
}

// The definition's body over the program's variables, which its parameters name.
Term invariant_of(const smtlib::Definition& definition, const Program& program, Task& task) {
  std::vector<Term> variables;
  for (const Term parameter : definition.parameters) {
    const Term variable = variable_named(std::string(parameter->text), program);
    if (variable == nullptr) {
      task.certificate.refuse(definition.name.at,
                              fmt::format("the program has no variable '{}'", parameter->text));
    }
    if (variable->sort != parameter->sort) {
      task.certificate.refuse(definition.name.at,
                              fmt::format("'{}' has the wrong sort", parameter->text));
    }
    variables.push_back(variable);
  }
  return definition.expand(variables, task.terms).term;
}

class Judge {
 public:
  explicit Judge(Task& task) : task_(task), program_(parse_program(task.source, task.terms)) {}

  std::optional<Obligations> judge() {
    task_.report.set_checks(program_.checks, omitted_kinds(task_.source.text));
    const auto definitions = smtlib::read_certificate(task_, form());
    if (!definitions) {
      run_();
      return std::nullopt;
    }
    Invariants invariants;
    for (const smtlib::Definition& definition : *definitions) {
      const std::string_view name = definition.name.text;
      invariants[point_named(name).value()] = {name, invariant_of(definition, program_, task_)};
    }
    return derive_obligations(program_, expansion(), invariants, task_);
  }

 private:
  smtlib::CertificateForm form() {
    smtlib::CertificateForm form;
    form.is_definable = [this](std::string_view name) { return point_named(name).has_value(); };
    form.run_commands["counterexample"] = [this](smtlib::Lexer& lexer) {
      while (!lexer.sees_close()) inputs_.push_back(lexer.integer());
      lexer.close();
      run_ = [this] { replay(program_, inputs_, task_); };
    };
    form.run_commands["execution"] = [this](smtlib::Lexer& lexer) {
      lexer.close();
      run_ = [this] { execute(program_, task_); };
    };
    form.run_commands["exhaustion"] = [this](smtlib::Lexer& lexer) {
      lexer.close();
      run_ = [this] { exhaust(program_, task_); };
    };
    return form;
  }

  // It is made only when needed, since runs do without it and it may be too large.
  const Expansion& expansion() {
    if (!expansion_) expansion_ = expand(program_);
    return *expansion_;
  }

  std::optional<Point> point_named(std::string_view name) {
    if (!names_) names_.emplace(program_, expansion());
    return names_->find(name);
  }

  Task& task_;
  const Program program_;
  std::optional<Expansion> expansion_;
  std::optional<PointNames> names_;
  std::vector<Integer> inputs_;
  std::function<void()> run_;  // It waits until the whole certificate has been read.
};

}  // namespace

std::optional<Obligations> judge(Task& task) { return Judge(task).judge(); }

}  // namespace certcheck::w
