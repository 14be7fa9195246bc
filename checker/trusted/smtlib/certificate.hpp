// Reads the commands of a certificate: definitions, or one command that stands for runs.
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
  // Whether a name is that of a place of the program, or of a predicate of the problem.
  std::function<bool(std::string_view)> is_definable;
  // The problem's macros and named terms, which solvers repeat in their models.
  std::unordered_set<std::string_view> passed_over;
  // Whether it may be a solver's output, with `sat` and parentheses around the definitions.
  bool may_be_solver_output = false;
  // The commands that stand for runs, and for each what reads the rest of it.
  std::unordered_map<std::string_view, std::function<void(Lexer&)>> run_commands;
};

// Gives the definitions, or nothing if the certificate stands for runs. A definition whose name
// is not definable is left out, and makes the certificate invalid.
std::optional<std::vector<Definition>> read_certificate(Task& task, const CertificateForm& form);

}  // namespace certcheck::smtlib
