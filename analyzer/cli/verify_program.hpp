// A `.w` program, from its text to its verdict.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Fills in the report from its source, and gives the certificate. Throws InputError.
std::optional<std::string> verify_program(Report& report, const Options& options,
                                          const Deadline& deadline);

}  // namespace polycert
