// Runs a program on the inputs of a counterexample. The verdict is UNSAFE only if the run itself
// comes to a check that fails, so a counterexample has nothing to be believed about.
#pragma once

#include "trusted/proof/task.hpp"
#include "trusted/w/program.hpp"

namespace certcheck::w {

void replay(const Program& program, const std::vector<Integer>& inputs, Task& task);

}  // namespace certcheck::w
