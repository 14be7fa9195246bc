// A stage: one row of the portfolio's table.
#pragma once

#include "analyzer/portfolio/channel.hpp"
#include "analyzer/portfolio/problem.hpp"

namespace polycert {

// When a stage starts again from nothing, finished or not, to use what other stages have found.
enum class Restart : std::uint8_t {
  never,
  on_forward_invariants,
  on_any_news,  // Any new invariant, or a check that was decided.
};

enum class Needs : std::uint8_t { nothing, solver };

struct Stage {
  std::string name;  // For --only, --skip and the report. Rows may share one.
  std::function<bool(const Problem&)> applies;
  double weight = 1;  // Its part of the time, against the other stages that have work left.
  Restart restart = Restart::never;
  Needs needs = Needs::nothing;
  // Runs in a process of its own, which is ended once every check is decided.
  std::function<void(const Problem&, Channel&)> run;
  double weight_growth = 1;  // From round to round.
};

}  // namespace polycert
