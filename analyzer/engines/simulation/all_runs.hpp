// Makes every run of a program whose inputs all have small ranges. It walks the tree of inputs
// depth first, and starts each run from the beginning, as in Godefroid, "Model checking for
// programming languages using VeriSoft".
#pragma once

#include "analyzer/engines/simulation/shrinking.hpp"
#include "analyzer/frontend/while/machine.hpp"

namespace polycert {

struct AllRuns {
  bool takes_inputs = true;  // If not, it gives up at the first.
  // Sees the first run that fails each check.
  std::function<void(FailingRun)> on_failure;
};

// Whether any statement that ends a run, but for a failing check, may be reached. With
// procedures it cannot tell, and says yes.
bool may_end(const w::Program& program);

// False if it gave up: at an input with no range, at a limit, or since there are plainly too many
// runs. Throws OutOfTime.
bool make_all_runs(w::Machine& machine, const AllRuns& plan, const Deadline& deadline);

}  // namespace polycert
