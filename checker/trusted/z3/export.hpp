// Writes each obligation as an SMT-LIB file, with its whole path, for another solver to decide.
#pragma once

#include "trusted/proof/obligation.hpp"
#include "trusted/z3/solver.hpp"

namespace certcheck {

// Refuses, before it writes anything, if that would replace a file that is no earlier export.
void export_obligations(const Obligations& obligations, const Source& source,
                        const std::string& folder, Solver& solver);

}  // namespace certcheck
