// The properties tested on a random Horn problem: certcheck accepts our certificate, and never
// accepts both a model and a derivation.
#pragma once

#include "analyzer/audit/campaign.hpp"
#include "analyzer/audit/toolchain.hpp"

namespace polycert::audit {

// `verify` gets `seconds` for each.
Properties clause_properties(Toolchain toolchain, double seconds);

}  // namespace polycert::audit
