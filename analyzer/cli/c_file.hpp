// A C file, from its path to its verdict, by way of its `.w` program.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Fills in the report, writes the `.w` program and the harness if they are asked for, and gives
// the certificate. Throws InputError and FileError.
std::optional<std::string> verify_c(Report& report, const Options& options,
                                    const Deadline& deadline);

// The `.w` program alone, with the default options. Throws OutOfTime too.
std::string program_of_c(Report& report, const Deadline& deadline);

}  // namespace polycert
