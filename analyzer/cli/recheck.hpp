// `verify --recheck`: certcheck's verdict on a stored certificate, with no analysis.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/cli/verify_program.hpp"

namespace polycert {

// Fills in the report on a `.w` program or on clauses. Throws InputError and FileError.
void recheck(Report& report, const Options& options, const Deadline& deadline,
             const RunFilter& counts = {});

}  // namespace polycert
