// A program's concrete runs, held against its graph, each domain, the verdict and the checker.
#pragma once

#include "analyzer/audit/campaign.hpp"
#include "analyzer/audit/program.hpp"

namespace polycert::audit {

// Every domain, the default product, and each combinator.
std::vector<Analysis> all_analyses();

// The trials that need a solver are sampled, and `verify` gets `seconds` for each.
Trials program_trials(std::vector<Analysis> analyses, Tools tools, double seconds);

}  // namespace polycert::audit
