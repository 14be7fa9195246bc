// The messages between the scheduler and a stage's process.
#pragma once

#include "analyzer/engines/finding.hpp"

namespace polycert {

// The first byte of a stage's message.
enum class Request : char {
  publish,  // A Finding follows. There is no answer.
  poll,     // The answer is the LogEntries of other stages, since the last poll.
  yield,    // The answer comes with the stage's next turn: the length of that slice, a double.
};

struct LogEntry {
  std::size_t row = 0;
  Finding finding;  // A summary.
  void fields(auto& wire) { wire(row, finding); }
};

// What other stages need of a finding: its invariants and the checks that it decides.
Finding summary_of(const Finding& finding);

}  // namespace polycert
