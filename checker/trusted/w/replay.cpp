#include "trusted/w/replay.hpp"

#include <fmt/core.h>

#include "trusted/base/evaluate.hpp"
#include "trusted/base/limits.hpp"

namespace certcheck::w {

namespace {

struct IntegerHash {
  size_t operator()(const Integer& value) const { return value.hash(); }
};

// The cells of an array that have been written or read.
using Cells = std::unordered_map<Integer, Integer, IntegerHash>;

// Thrown when the run needs an input that the counterexample does not have.
struct BadInput {
  std::string reason;
};

// Where a guard is false, Compute still runs, on stale values and perhaps with a zero divisor. Such
// results do no harm: they reach only skipped instructions, and the side of an `&&` or `||` that
// cannot change its value.
class Machine {
 public:
  Machine(const Program& program, const std::vector<Integer>& inputs, const Terms& terms)
      : program_(program), inputs_(inputs), slots_(terms.size()) {
    for (unsigned id = 0; id < terms.size(); ++id) {
      slots_[id].value = terms.at(id)->value.value_or(0);
    }
    for (const StartValue& start : program.start_values) value(start.variable) = value(start.value);
  }

  bool has_ended() const { return next_ == program_.code.size(); }
  std::optional<size_t> failed_check() const { return failed_check_; }

  void run(size_t most_steps) {
    size_t steps = 0;
    while (!has_ended() && !failed_check_) {
      const Instruction& instruction = program_.code[next_];
      if (instruction.begins_step) ++steps;
      if (steps > most_steps) return;
      ++next_;
      if (instruction.guard == nullptr || is_true(value(instruction.guard))) execute(instruction);
    }
  }

 private:
  struct Slot {
    Integer value;
    bool is_written = false;  // Of a variable.
  };

  void execute(const Instruction& instruction) {
    const Term term = instruction.term;
    switch (instruction.action) {
      case Action::Compute: value(term) = compute(term); break;
      case Action::Input: value(term) = take_input(instruction.line); break;
      case Action::Read:
        if (!slots_[term->id].is_written) write(term, take_input(instruction.line));
        break;
      case Action::Assign: write(instruction.variable, value(term)); break;
      case Action::Allocate: arrays_[instruction.variable] = Cells(); break;
      case Action::Load: value(term) = load(term, instruction.line); break;
      case Action::Store:
        arrays_[instruction.variable][value(term->args[1])] = value(term->args[2]);
        break;
      case Action::Check:
        if (!is_true(value(term))) failed_check_ = instruction.index;
        break;
      case Action::Jump: next_ = *program_.places[instruction.index].start; break;
      case Action::Arrive: break;
    }
  }

  Integer compute(Term term) {
    const Integer& first = value(term->args[0]);
    if (term->op == Op::Not) return from_bool(!is_true(first));
    if (term->op == Op::Ite) return value(is_true(first) ? term->args[1] : term->args[2]);
    const Integer& second = value(term->args[1]);
    if (is_division(term->op) && second == 0) return 0;
    return evaluate_binary(term->op, first, second);
  }

  void write(Term variable, const Integer& written) {
    slots_[variable->id].value = written;
    slots_[variable->id].is_written = true;
  }

  Integer load(Term select, unsigned line) {
    Cells& cells = arrays_[select->args[0]];
    const Integer& index = value(select->args[1]);
    const auto cell = cells.find(index);
    if (cell != cells.end()) return cell->second;
    Integer input = take_input(line);
    cells[index] = input;
    return input;
  }

  Integer take_input(unsigned line) {
    const auto bad_input = [&](std::string_view fault) {
      return BadInput{fmt::format("input {}, for line {}, is {}", inputs_taken_ + 1, line, fault)};
    };
    if (inputs_taken_ == inputs_.size()) throw bad_input("missing");
    const Integer& input = inputs_[inputs_taken_];
    const std::optional<Range>& range = program_.range;
    if (range && (input < value(range->least) || value(range->greatest) < input)) {
      throw bad_input("out of range");
    }
    ++inputs_taken_;
    return input;
  }

  Integer& value(Term term) { return slots_[term->id].value; }

  const Program& program_;
  const std::vector<Integer>& inputs_;
  std::vector<Slot> slots_;  // By the terms' ids.
  std::unordered_map<Term, Cells> arrays_;
  size_t next_ = 0;
  size_t inputs_taken_ = 0;
  std::optional<size_t> failed_check_;
};

}  // namespace

void replay(const Program& program, const std::vector<Integer>& inputs, Task& task) {
  Report& report = task.report;
  Machine machine(program, inputs, task.terms);
  try {
    machine.run(limits::kReplaySteps);
  } catch (const BadInput& bad) {
    report.conclude(Verdict::Invalid, bad.reason);
    return;
  }
  const std::optional<size_t> failed = machine.failed_check();
  if (failed) {
    const Check& check = program.checks[*failed];
    report.note(
        task.source.locate(check.at, fmt::format("this {} check fails", name_of(check.kind))));
    report.set_status(*failed, Status::Failed);
    report.conclude(Verdict::Unsafe, "the counterexample replays");
  } else if (machine.has_ended()) {
    report.conclude(Verdict::Invalid, "the run ends without a failed check");
  } else {
    report.conclude(Verdict::Unknown,
                    fmt::format("the run is past the limit of {} steps", limits::kReplaySteps));
  }
}

}  // namespace certcheck::w
