// Reads the commands of a certificate: definitions, or one failing run.
//
// Nothing here can add an assumption. A definition is only ever put in the place that it names, and
// what is passed over is never looked at again.
#pragma once

#include <functional>
#include <unordered_set>

#include "trusted/proof/task.hpp"
#include "trusted/smtlib/signature.hpp"

namespace certcheck::smtlib {

// What a certificate for a given source may hold.
struct CertificateForm {
  // The places of a program, or the predicates of a problem.
  std::unordered_set<std::string_view> definable;
  // The problem's macros and named terms, which solvers repeat in their models.
  std::unordered_set<std::string_view> passed_over;
  // Whether it may be a solver's output, with `sat` and parentheses around the definitions.
  bool may_be_solver_output = false;
  // The command that holds a failing run, and what reads the rest of that command.
  std::string_view run_command;
  std::function<void(Lexer&)> read_run;
};

// Gives the definitions, or nothing if the certificate holds a run. A definition whose name the
// form does not list is left out, and makes the certificate invalid.
std::optional<std::vector<Definition>> read_certificate(Task& task, const CertificateForm& form);

}  // namespace certcheck::smtlib
