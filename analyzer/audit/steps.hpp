// A forward analysis, replayed with Z3 looking at each of its operations.
#pragma once

#include "analyzer/audit/graph_meaning.hpp"
#include "analyzer/audit/log.hpp"
#include "analyzer/engine/forward.hpp"

namespace polycert::audit {

struct Replay {
  std::vector<State> states;    // The final ones, by node.
  std::vector<bool> is_proved;  // By check.
};

// Reports the first unsound step, and then gives nothing. Throws OutOfTime.
std::optional<Replay> replay_steps(const GraphMeaning& meaning, Forward forward, Oracle& oracle,
                                   const Deadline& deadline, Log& log);

}  // namespace polycert::audit
