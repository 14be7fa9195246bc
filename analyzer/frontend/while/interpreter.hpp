// An interpreter for `.w`. It runs a program on concrete inputs from its syntax, without the graph,
// and so is the reference for the lowering.
#pragma once

#include <algorithm>
#include <map>

#include "analyzer/frontend/while/program.hpp"

namespace polycert::w {

struct InputRequest {
  TermId site;                      // The `?`, or the read that found nothing written.
  Integer index;                    // Of a cell.
  const Interval* range = nullptr;  // If there is one, a value outside it ends the run quietly.
  StatementId statement = 0;        // The one that is running.
  // Of a read: the `forget` or `array` that left its variable unwritten, if any.
  StatementId unwritten_by = no_statement;

  // The nearest value in the range.
  Integer clamped(const Integer& value) const {
    return range != nullptr ? std::clamp(value, *range->lower, *range->upper) : value;
  }
};

// With the range that the site or the `forget` gives.
InputRequest request_for(const Program& program, TermId site, const Integer& index,
                         StatementId statement, StatementId unwritten_by);

// Nothing, or a value outside the word, stops the run.
using InputSource = std::function<std::optional<Integer>(const InputRequest&)>;

struct Memory {
  struct Array {
    Integer length;
    std::map<Integer, Integer> cells;  // Those written or read; not those that only a table gives.
    const std::vector<Integer>* table = nullptr;
  };
  // A call that has not returned.
  struct Frame {
    StatementId call = 0;
    // What the callee's variables held for an earlier activation; empty if there is none.
    std::vector<std::optional<Integer>> scalars;
    std::vector<StatementId> unwritten_by;
  };
  // The locals are those of each procedure's latest activation.
  std::vector<std::optional<Integer>> scalars;  // By Var; empty until written or read.
  std::vector<Array> arrays;                    // By Var.
  std::vector<StatementId> unwritten_by;        // By Var, as in InputRequest.
  std::vector<Frame> frames;                    // Outermost first.
};

struct RunHooks {
  InputSource input;
  // Optional. Called before each statement, and with their count at the end.
  std::function<void(std::uint32_t, const Memory&)> before;
  // Optional.
  std::function<void(const Integer&)> print;
};

struct RunResult {
  // `too_large` is a number, a depth of calls or a format that is beyond the limits.
  enum class End { finished, assumed_away, failed, no_input, too_long, too_large };
  End end = End::finished;
  Check failed;
  std::vector<Integer> inputs;
  std::uint64_t steps = 0;
  std::uint64_t shown_steps = 0;  // Without the statements that only close a block.
};

constexpr std::size_t deepest_call = 1'000'000;
// Repeated squaring would otherwise fill the memory within a few dozen steps.
constexpr std::size_t largest_product_bits = 1 << 17;

// For long runs that need no `before`, see machine.hpp.
RunResult run(const Program& program, const RunHooks& hooks, std::uint64_t step_limit);

// A run that has stopped between two statements.
struct Snapshot {
  StatementId next = 0;
  Memory memory;
  RunResult so_far;
};
RunResult resume(const Program& program, Snapshot snapshot, const RunHooks& hooks,
                 std::uint64_t step_limit);

// Hooks that hand out `inputs` in order; it must outlive them.
RunHooks replaying(const std::vector<Integer>& inputs);

}  // namespace polycert::w
