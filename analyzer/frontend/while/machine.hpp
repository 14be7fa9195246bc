// The quick way to run a `.w` program: it is compiled to instructions on registers of 128 bits,
// and only larger numbers take the path of the interpreter. The two agree on every run.
#pragma once

#include <memory>

#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert::w {

// It refers to the program, which must not be an expansion, and serves for many runs.
class Machine {
 public:
  explicit Machine(const Program& program);
  ~Machine();

  // A run may pass the limit by twice the program's length. Throws OutOfTime.
  RunResult run(const InputSource& input, std::uint64_t step_limit, const Deadline& deadline = {});
  // Of a run that ended as `too_long`, with its result.
  Snapshot snapshot(RunResult so_far) const;
  // Whether any run so far has tested this `assert`.
  bool has_tested(StatementId assertion) const;

 private:
  class Processor;
  std::unique_ptr<Processor> processor_;
};

// As `run` with no limit, but quick: `hooks.before` sees only the end of the run, from the last
// `tail` statements that do more than close a block. `hooks.input` must hand out `inputs`. Throws
// OutOfTime.
RunResult replay_tail(const Program& program, const std::vector<Integer>& inputs,
                      const RunHooks& hooks, std::uint64_t tail, const Deadline& deadline = {});

}  // namespace polycert::w
