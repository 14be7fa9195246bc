// Horn clauses, from their text to their verdict.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Fills in the report from its source, and gives the certificate if the clauses were decided.
// Throws InputError.
std::optional<std::string> verify_clauses(Report& report, const Options& options,
                                          const Deadline& deadline);

}  // namespace polycert
