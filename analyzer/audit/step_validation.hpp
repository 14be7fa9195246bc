// Runs a forward analysis again, and has Z3 check that the result of each transfer, join, widening
// and other operation covers that operation's exact result.
#pragma once

#include "analyzer/audit/graph_semantics.hpp"
#include "analyzer/audit/log.hpp"
#include "analyzer/engines/forward.hpp"

namespace polycert::audit {

struct FinalStates {
  std::vector<State> states;    // The final ones, by node.
  std::vector<bool> is_proved;  // By check.
};

// Reports the first unsound step, and then gives nothing. Throws OutOfTime.
std::optional<FinalStates> validate_steps(const GraphSemantics& semantics, Forward forward,
                                          Oracle& oracle, const Deadline& deadline, Log& log);

}  // namespace polycert::audit
