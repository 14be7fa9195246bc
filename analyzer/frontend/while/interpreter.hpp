// An interpreter for `.w`. It runs a program on concrete inputs from its syntax, without the graph,
// and so is the reference for the lowering.
#pragma once

#include <map>

#include "analyzer/frontend/while/program.hpp"

namespace polycert::w {

struct InputRequest {
  TermId site;    // The `?`, or the read that found nothing written.
  Integer index;  // Of a cell.
};

struct Memory {
  struct Array {
    Integer length;
    std::map<Integer, Integer> cells;  // Those written or read.
  };
  std::vector<std::optional<Integer>> scalars;  // By Var; empty until written or read.
  std::vector<Array> arrays;                    // By Var.
};

struct RunHooks {
  // Nothing, or a value outside the word, stops the run.
  std::function<std::optional<Integer>(const InputRequest&)> input;
  // Optional. Called before each statement, and with their count at the end.
  std::function<void(std::uint32_t, const Memory&)> before;
  // Optional.
  std::function<void(const Integer&)> print;
};

struct RunResult {
  enum class End { finished, assumed_away, failed, no_input, too_long, too_large };
  End end = End::finished;
  Check failed;
  std::vector<Integer> inputs;
  std::uint64_t steps = 0;
};

RunResult run(const Program& program, const RunHooks& hooks, std::uint64_t step_limit);

// Hooks that hand out `inputs` in order; it must outlive them.
RunHooks replaying(const std::vector<Integer>& inputs);

}  // namespace polycert::w
