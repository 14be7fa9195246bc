// The commands of a certificate, and the two ways of judging one.
#pragma once

#include <functional>

#include "report.hpp"
#include "smtlib.hpp"

namespace certcheck {

// One run of the checker.
struct Task {
  const Source &source, &certificate;
  Report& report;
  string export_folder = {};
  Terms terms = {};
};

// Gives the certificate's definitions; or, if it holds a failing run instead, has `read_run` read
// that command's arguments and closing parenthesis, and gives nothing.
std::optional<vector<Definition>> read_certificate(Task& task, bool is_horn,
                                                   const std::function<void(SmtReader&)>& read_run);

void check_program(Task& task);
void check_clauses(Task& task);

}  // namespace certcheck
