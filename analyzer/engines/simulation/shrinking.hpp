// Fewer and smaller inputs for a failing run. It drops ever shorter stretches of the inputs, as in
// Zeller and Hildebrandt, "Simplifying and isolating failure-inducing input", and then bisects each
// value toward zero.
#pragma once

#include "analyzer/frontend/while/program.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

struct FailingRun {
  Check check;
  std::vector<Integer> inputs;
};

// Inputs that fail the same check, and are as few and as small as a short search can make them.
FailingRun shrink_inputs(const w::Program& program, FailingRun run, const Deadline& deadline);

}  // namespace polycert
