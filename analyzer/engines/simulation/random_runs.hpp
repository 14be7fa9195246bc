// Random testing of a program: seeded runs on boundary and random inputs.
#pragma once

#include "analyzer/engines/simulation/shrinking.hpp"
#include "analyzer/frontend/while/machine.hpp"

namespace polycert {

// A statement takes some 5 ns.
constexpr std::uint64_t few_statements = 100'000;

struct RandomTesting {
  std::uint64_t statements = few_statements;  // About this many, in all the runs.
  // Optional: sees the first run that fails each check.
  std::function<void(FailingRun)> on_failure;
  // Optional: asked after each run.
  std::function<bool(const w::Machine&)> is_done;
};

// It ends quietly at the deadline.
void run_randomly(const w::Program& program, const RandomTesting& testing,
                  const Deadline& deadline);

}  // namespace polycert
