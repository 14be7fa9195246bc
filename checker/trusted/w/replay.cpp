#include "trusted/w/replay.hpp"

#include <fmt/core.h>

#include <cassert>

#include "trusted/base/text.hpp"
#include "trusted/w/machine.hpp"

namespace certcheck::w {

namespace {

// A run that waits for an input, and the least value that it has not had yet.
struct Choice {
  Machine machine;
  Integer next_value;
};

class Runner {
 public:
  Runner(const Program& program, Task& task, size_t most_steps)
      : program_(program),
        source_(task.source),
        report_(task.report),
        executable_(make_executable(program, task.terms)),
        machine_(program, executable_),
        most_steps_(most_steps),
        steps_left_(most_steps) {}

  void replay(const std::vector<Integer>& inputs) {
    Stop stop = run();
    for (size_t taken = 0; stop == Stop::NeedsInput; ++taken) {
      if (taken == inputs.size()) return reject_input(taken, "missing");
      const Integer& input = inputs[taken];
      const Range* const range = machine_.wanted_range();
      if (range != nullptr && !range->contains(input)) return reject_input(taken, "out of range");
      const std::optional<Range>& bits = program_.range_of_bits;
      if (bits && !bits->contains(input)) return reject_input(taken, "out of range");
      machine_.supply(input);
      stop = run();
    }
    if (stop == Stop::FailedCheck) {
      note_failed_check();
      report_.set_status(machine_.operation().index, Status::Failed);
      report_.conclude(Verdict::Unsafe, "the counterexample replays");
    } else if (stop == Stop::Ended) {
      report_.conclude(Verdict::Invalid, "the run ends without a failed check");
    } else {
      give_up(stop);
    }
  }

  void execute() {
    const Stop stop = run();
    if (stop != Stop::Ended) return reject_safety(stop, "an input");
    conclude_safe("the only run ends without a failed check");
  }

  // Depth first. Each run that is still to be made continues one of the choices.
  void exhaust() {
    std::vector<Choice> choices;
    size_t runs = 0;
    while (true) {
      const Stop stop = run();
      if (stop == Stop::NeedsInput && machine_.wanted_range() != nullptr) {
        const Range& range = *machine_.wanted_range();
        if (range.least < range.greatest) choices.push_back({machine_, range.least + 1});
        machine_.supply(range.least);
        continue;
      }
      if (stop != Stop::Ended) return reject_safety(stop, "an input with no range");
      ++runs;
      if (choices.empty()) break;
      resume_last_of(choices);
    }
    conclude_safe(fmt::format("every run ends without a failed check; runs: {}", runs));
  }

 private:
  Stop run() { return machine_.run(steps_left_); }

  void resume_last_of(std::vector<Choice>& choices) {
    Choice& choice = choices.back();
    machine_ = choice.machine;
    machine_.supply(choice.next_value);
    choice.next_value = choice.next_value + 1;
    if (machine_.wanted_range()->greatest < choice.next_value) choices.pop_back();
    // Going on from the middle of a statement is a step too, or the runs would have no limit.
    if (steps_left_ > 0) --steps_left_;
  }

  void note_failed_check() {
    const Check& check = program_.checks[machine_.operation().index];
    report_.note(source_.locate(check.at, fmt::format("this {} check fails", name_of(check.kind))));
  }

  void reject_input(size_t taken, std::string_view fault) {
    report_.conclude(Verdict::Invalid, fmt::format("input {}, for line {}, is {}", taken + 1,
                                                   machine_.operation().line, fault));
  }

  void reject_safety(Stop stop, std::string_view input) {
    if (stop == Stop::FailedCheck) {
      note_failed_check();
      report_.conclude(Verdict::Invalid, "a run fails a check");
    } else if (stop == Stop::NeedsInput) {
      report_.conclude(Verdict::Invalid,
                       fmt::format("line {} takes {}", machine_.operation().line, input));
    } else {
      give_up(stop);
    }
  }

  void give_up(Stop stop) {
    assert(stop == Stop::OutOfSteps || stop == Stop::TooDeep);
    const std::string limit = stop == Stop::TooDeep
                                  ? fmt::format("{} nested calls", limits::kCallDepth)
                                  : fmt::format("{} steps", most_steps_);
    report_.conclude(Verdict::Unknown, "the run is past the limit of " + limit);
  }

  void conclude_safe(std::string claim) {
    for (size_t check = 0; check < program_.checks.size(); ++check) {
      report_.set_status(check, Status::Proved);
    }
    if (program_.checks.empty()) claim += "; there are 0 checks";
    const std::vector<std::string> omitted = report_.findings().omitted_kinds;
    if (!omitted.empty()) claim += "; not checked: " + joined(omitted, ", ");
    report_.conclude(Verdict::Safe, std::move(claim));
  }

  const Program& program_;
  const Source& source_;
  Report& report_;
  const Executable executable_;
  Machine machine_;
  const size_t most_steps_;
  size_t steps_left_;
};

}  // namespace

void replay(const Program& program, const std::vector<Integer>& inputs, Task& task,
            size_t most_steps) {
  Runner(program, task, most_steps).replay(inputs);
}

void execute(const Program& program, Task& task, size_t most_steps) {
  Runner(program, task, most_steps).execute();
}

void exhaust(const Program& program, Task& task, size_t most_steps) {
  Runner(program, task, most_steps).exhaust();
}

}  // namespace certcheck::w
