// A C file, from its path to its verdict, by way of its `.w` program.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Fills in the report, and writes the `.w` program, the certificate and the harness if they are
// asked for. `bytes` are the source before decoding. Throws InputError and FileError.
void verify_c(Report& report, std::string_view bytes, const Options& options,
              const Deadline& deadline);

// The `.w` program alone, with the default options. Throws OutOfTime too.
std::string program_of_c(Report& report, const Deadline& deadline);

}  // namespace polycert
