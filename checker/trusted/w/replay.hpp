// The certificates that are judged by running the program. The verdict comes from the runs
// themselves, so such a certificate has nothing to be believed about.
#pragma once

#include "trusted/base/limits.hpp"
#include "trusted/proof/task.hpp"
#include "trusted/w/program.hpp"

namespace certcheck::w {

// UNSAFE if the run on these inputs comes to a check that fails.
void replay(const Program& program, const std::vector<Integer>& inputs, Task& task,
            size_t most_steps = limits::kRunSteps);

// SAFE if the run ends with no input taken and no check failed, since it is then the only run.
void execute(const Program& program, Task& task, size_t most_steps = limits::kRunSteps);

// SAFE if each input has a range, and the run ends with no check failed for all values in the
// ranges. Any other value ends a run at once. The limit is on the steps of all the runs together.
void exhaust(const Program& program, Task& task, size_t most_steps = limits::kRunSteps);

}  // namespace certcheck::w
