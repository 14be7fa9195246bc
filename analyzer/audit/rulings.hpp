// What can be wrong with an answer of `verify` or `certcheck`.
#pragma once

#include "analyzer/audit/bench.hpp"
#include "analyzer/audit/specimen.hpp"
#include "analyzer/audit/tools.hpp"

namespace polycert::audit {

// Reports a refusal of the file, a rejection of our own certificate, and a crash.
bool is_accepted(const Ruling& ruling, Bench& bench);

// Reports a check that is proved, though a run fails it. `evidence` ends the report.
void compare_with_runs(const Ruling& ruling, const Specimen& specimen, Bench& bench,
                       const std::string& evidence = "");

void tally_verdict(const std::string& trial, const Ruling& ruling, Bench& bench);

}  // namespace polycert::audit
