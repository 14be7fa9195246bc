// The findings as text, as JSON and as an exit status.
#pragma once

#include "trusted/proof/report.hpp"

namespace certcheck {

int exit_status(Verdict verdict);

// The messages, a line on what was checked and with which Z3, and last the verdict. A refusal has
// no text, as it goes to standard error.
std::string as_text(const Findings& findings, std::string_view z3_version);

// One object on one line.
std::string as_json(const Findings& findings, std::string_view file, std::string_view z3_version);

}  // namespace certcheck
