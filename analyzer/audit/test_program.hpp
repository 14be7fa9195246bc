// A program under test, with a sample of its concrete runs and of the states that they reach. The
// runs are the reference against which analyses and certificates are compared.
#pragma once

#include "analyzer/audit/graph_run.hpp"

namespace polycert::audit {

struct TestProgram {
  // The same program gets the same runs, whatever its layout and comments. Throws InputError.
  explicit TestProgram(const std::string& source);

  // A run that fails this check, if one was seen.
  const w::RunResult* run_failing(const Check& check) const;
  // "x = 1, y = 2", of the variables that a person can name.
  std::string describe(const Valuation& state) const;

  w::Program program;  // With its calls expanded.
  Graph graph;
  std::vector<w::RunResult> runs;
  // Some of the states before each statement, and at the end; the same of runs that reach the end.
  std::vector<std::vector<Valuation>> states;
  std::vector<std::vector<Valuation>> ending_states;
  // How the graph's run first differed from the interpreter's, if it did.
  std::string disagreement;
};

// "the inputs (1 -2)".
std::string describe_inputs(const w::RunResult& run);
// "the assert check at 3:1".
std::string describe(const Check& check);

}  // namespace polycert::audit
