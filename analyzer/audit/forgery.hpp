// Certificates made to deceive the checker. It must prove no check that a run fails, and accept no
// invariant that a run leaves.
#pragma once

#include "analyzer/audit/rulings.hpp"

namespace polycert::audit {

void try_forgeries(const Specimen& specimen, const Tools& tools, Bench& bench);

}  // namespace polycert::audit
