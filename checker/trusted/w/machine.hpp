// One run of a program, which stops whenever it needs an input. A copy goes on independently.
//
// Where a guard is false, arithmetic still runs, on stale values and perhaps with a zero divisor.
// Such results do no harm: they reach only skipped operations, and the side of an `&&` or `||` that
// cannot change its value.
#pragma once

#include "trusted/w/cells.hpp"
#include "trusted/w/executable.hpp"

namespace certcheck::w {

enum class Stop { Ended, FailedCheck, NeedsInput, OutOfSteps, TooDeep };

class Machine {
 public:
  Machine(const Program& program, const Executable& executable);

  // Counts the steps off. A run that has stopped can go on only after NeedsInput and supply().
  Stop run(size_t& steps_left);

  // Where the run stopped. After FailedCheck, its index is that of the check.
  const Operation& operation() const { return executable_->code[next_]; }

  // After NeedsInput: the input's range, or null. The input that is supplied must be in it.
  const Range* wanted_range() const { return wanted_range_; }
  void supply(const Integer& input) { input_ = input; }

 private:
  struct Slot {
    Integer value;
    bool is_written = false;
    const Range* range = nullptr;  // Of the input that it takes while it is unwritten, if any.
  };

  struct Activation {
    const CallSite* call;
    unsigned return_address;
  };

  // These three tell whether they are done. If not they need an input, and can be tried again.
  bool take_input(const Range* range, Integer& value);
  bool read(Slot& scalar);
  bool load_unwritten(const Operation& operation);

  Cells& cells_to_write(unsigned array);
  // These two give the address to go on from.
  unsigned call(const CallSite& site, unsigned return_address);
  unsigned finish_call();
  void enter();
  bool read_results();

  const Program* program_;
  const Executable* executable_;
  unsigned next_ = 0;
  std::vector<Slot> slots_;
  std::vector<std::shared_ptr<Cells>> arrays_;  // Copies of the run share one until they write.
  std::vector<Activation> activations_;
  // The slots are those of a procedure's newest activation. The others wait in `suspended_`.
  std::vector<unsigned> open_activations_;  // For each procedure, how many.
  std::vector<Slot> suspended_;
  std::vector<Integer> passed_;  // Arguments or results on their way.
  Value input_;
  const Range* wanted_range_ = nullptr;
};

}  // namespace certcheck::w
