// Explains why a sound analysis left checks open. It compares each transfer with the best
// transformer, and lists the joins and widenings that added states.
#pragma once

#include "analyzer/audit/step_validation.hpp"

namespace polycert::audit {

// Looks at the final states only. Throws OutOfTime.
void explain_precision_loss(const GraphSemantics& semantics, const Forward& forward,
                            const FinalStates& final_states, Oracle& oracle, Log& log);

}  // namespace polycert::audit
