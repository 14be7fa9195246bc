// Where a sound analysis lost precision, and so why its checks stayed open.
#pragma once

#include "analyzer/audit/steps.hpp"

namespace polycert::audit {

// Looks at the final states only. Throws OutOfTime.
void explain_losses(const GraphMeaning& meaning, const Forward& forward, const Replay& replay,
                    Oracle& oracle, Log& log);

}  // namespace polycert::audit
