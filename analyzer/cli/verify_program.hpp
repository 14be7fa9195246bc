// A `.w` program, from its text to its verdict.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/frontend/while/program.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Whether a failing run, given by its inputs, counts. One that does not leaves its check open.
// A caller that gives one describes the runs itself.
using RunFilter = std::function<bool(const w::Program&, const std::vector<Integer>&)>;

// Fills in the report from its source, and gives the certificate. Throws InputError.
std::optional<std::string> verify_program(Report& report, const Options& options,
                                          const Deadline& deadline, const RunFilter& counts = {});

}  // namespace polycert
