// Horn problems, tried on our own stages and checker.
#pragma once

#include "analyzer/audit/campaign.hpp"
#include "analyzer/audit/tools.hpp"

namespace polycert::audit {

// `verify` gets `seconds` for each.
Trials clause_trials(Tools tools, double seconds);

}  // namespace polycert::audit
