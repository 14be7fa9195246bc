// The properties tested on a random program. Its concrete runs are compared with its graph, with
// each domain's invariants, with the verdict, and with the checker's replay.
#pragma once

#include "analyzer/audit/campaign.hpp"
#include "analyzer/audit/program.hpp"

namespace polycert::audit {

// Every domain, the default product, and each combinator.
std::vector<Analysis> all_analyses();

// The properties that need a solver are sampled, and `verify` gets `seconds` for each.
Properties program_properties(std::vector<Analysis> analyses, Toolchain toolchain, double seconds);

}  // namespace polycert::audit
