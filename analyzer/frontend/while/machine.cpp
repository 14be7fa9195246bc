#include "analyzer/frontend/while/machine.hpp"

#include <cassert>

#include "analyzer/frontend/while/floating.hpp"
#include "analyzer/frontend/while/machine_state.hpp"

namespace polycert::w {

namespace {

using End = RunResult::End;

// They take about as long as a look at the deadline charges.
constexpr std::int64_t steps_between_looks = 4096;
// What else takes time, in steps.
constexpr std::int64_t cost_of_run = 16;
constexpr std::int64_t cost_of_general_instruction = 8;

// What a short cut gives where it does not apply.
constexpr Word too_hard = large_tag;

Word wrapped(Bits value, unsigned width) {
  return static_cast<Word>(value & ((Bits{1} << width) - 1));
}

Word sign_extended(Word value, unsigned width) {
  const Word half = Word{1} << (width - 1);
  return wrapped(value + half, width) - half;
}

Word product(Word a, Word b) {
  if (fits_64_bits(a) && fits_64_bits(b)) {
    return Word{static_cast<std::int64_t>(a)} * static_cast<std::int64_t>(b);
  }
  Word result = 0;
  return __builtin_mul_overflow(a, b, &result) ? too_hard : result;
}

template <class Divide>
Word divided(Word a, Word b, bool is_strict) {
  if (b > 0 && a >= 0 && fits_64_bits(a | b)) {
    return Divide()(static_cast<std::uint64_t>(a), static_cast<std::uint64_t>(b));
  }
  return b == 0 || is_strict ? too_hard : Divide()(a, b);
}

Word shifted_left(Word a, Word count, unsigned width) {
  return Bits(count) < width ? product(a, Word{1} << count) : too_hard;
}

Word shifted_right(Word a, Word count, unsigned width) {
  return Bits(count) < width ? a >> count : too_hard;
}

}  // namespace

class Machine::Processor {
 public:
  explicit Processor(const Program& program)
      : program_(program),
        code_(compile(program)),
        state_(program, code_),
        has_tested_(program.statements.size()) {
    if (!program.has_word_size()) return;
    const Integer& upper = *program.word.upper;
    word_limit_ = static_cast<Word>(magnitude_of(upper));
  }

  RunResult run(const InputSource& input, std::uint64_t step_limit, const Deadline& deadline) {
    const auto limit =
        static_cast<std::int64_t>(std::clamp<std::uint64_t>(step_limit, 1, INT64_MAX));
    state_.start_run(input);
    address_ = 0;
    jumped_ = {};
    spend(cost_of_run, deadline);
    while (!state_.has_ended() && jumped_.all < limit) {
      const std::int64_t before = jumped_.all;
      advance(std::min(limit, before + steps_between_looks));
      spend(jumped_.all - before, deadline);
    }
    state_.stop(End::too_long);
    RunResult result = state_.take_result();
    const bool is_between = result.end == End::too_long || result.end == End::finished;
    const StepCount straight = code_.steps_before(statement() + (is_between ? 0 : 1));
    result.steps = jumped_.all + straight.all;
    result.shown_steps = jumped_.shown + straight.shown;
    return result;
  }

  Snapshot snapshot(RunResult so_far) {
    assert(so_far.end == End::too_long);
    so_far.end = End::finished;
    return {statement(), state_.memory(), std::move(so_far)};
  }

  bool has_tested(StatementId assertion) const { return has_tested_[assertion].is_set; }

 private:
  struct Flag {
    bool is_set = false;
  };
  // The sum of the StepCounts of the jumps taken.
  struct Jumped {
    std::int64_t all = 0;
    std::int64_t shown = 0;
    void add(StepCount count) {
      all += count.all;
      shown += count.shown;
    }
  };

  StatementId statement() const { return code_.provenance[address_].statement; }

  void spend(std::int64_t steps, const Deadline& deadline) {
    unpaid_steps_ += std::max<std::int64_t>(steps, 0);
    for (; unpaid_steps_ >= steps_between_looks; unpaid_steps_ -= steps_between_looks) {
      deadline.enforce();
    }
  }

  Word floating(std::uint32_t address, Word a, Word b) const {
    const Term& term = program_.terms[code_.provenance[address].term];
    if (!has_format(term.width) || !has_format(term.result_width)) return too_hard;
    return static_cast<Word>(float_operation(term, a, b));
  }

  // Until the run ends, or a jump brings the count of steps to `pause`.
  void advance(std::int64_t pause);

  const Program& program_;
  const Bytecode code_;
  MachineState state_;
  std::vector<Flag> has_tested_;  // By statement.
  Word word_limit_ = 0;
  std::uint32_t address_ = 0;
  Jumped jumped_;
  std::int64_t unpaid_steps_ = 0;
};

void Machine::Processor::advance(std::int64_t pause) {
  const Instruction* const code = code_.instructions.data();
  Word* const r = state_.registers();
  const Instruction* i = code + address_;
  Jumped jumped = jumped_;

  // Each of these does the instruction and moves on, unless it gives false.
  const auto set = [&](Word value) __attribute__((always_inline)) {
    if (!is_small(value)) return false;
    r[i->c] = value;
    ++i;
    return true;
  };
  const auto binary = [&](const auto& operation) __attribute__((always_inline)) {
    return is_small(r[i->a]) && is_small(r[i->b]) && set(operation(r[i->a], r[i->b]));
  };
  const auto jump_if = [&](bool is_taken) __attribute__((always_inline)) {
    if (is_taken) jumped.add(i->steps);
    i = is_taken ? code + i->c : i + 1;
    return true;
  };
  const auto branch = [&](const auto& relation) __attribute__((always_inline)) {
    return is_small(r[i->a]) && is_small(r[i->b]) && jump_if(relation(r[i->a], r[i->b]));
  };
  const auto pass_if = [&](bool passes) __attribute__((always_inline)) {
    if (passes) ++i;
    return passes;
  };
  const auto short_cut = [&]() __attribute__((always_inline)) {
    const unsigned width = i->width;
    const bool is_strict = program_.is_strict;
    switch (i->opcode) {
      case Opcode::move: return set(r[i->a]);
      case Opcode::add: return binary(std::plus());
      case Opcode::subtract: return binary(std::minus());
      case Opcode::multiply: return binary(product);
      case Opcode::quotient:
        return binary([&](Word a, Word b) { return divided<std::divides<>>(a, b, is_strict); });
      case Opcode::remainder:
        return binary([&](Word a, Word b) { return divided<std::modulus<>>(a, b, is_strict); });
      case Opcode::less: return binary(std::less());
      case Opcode::less_equal: return binary(std::less_equal());
      case Opcode::equal: return binary(std::equal_to());
      case Opcode::not_equal: return binary(std::not_equal_to());
      case Opcode::greater_equal: return binary(std::greater_equal());
      case Opcode::greater: return binary(std::greater());
      case Opcode::both: return binary(std::logical_and());
      case Opcode::nand: return binary([](Word a, Word b) { return a == 0 || b == 0; });
      case Opcode::either: return binary(std::logical_or());
      case Opcode::to_unsigned: return binary([&](Word a, Word) { return wrapped(a, width); });
      case Opcode::to_signed: return binary([&](Word a, Word) { return sign_extended(a, width); });
      case Opcode::wrapping_multiply:
        return binary([&](Bits a, Bits b) { return wrapped(a * b, width); });
      case Opcode::bit_and: return binary([&](Word a, Word b) { return wrapped(a & b, width); });
      case Opcode::bit_or: return binary([&](Word a, Word b) { return wrapped(a | b, width); });
      case Opcode::bit_xor: return binary([&](Word a, Word b) { return wrapped(a ^ b, width); });
      case Opcode::shift_left:
        return binary([&](Word a, Word b) { return shifted_left(a, b, width); });
      case Opcode::shift_right:
        return binary([&](Word a, Word b) { return shifted_right(a, b, width); });
      case Opcode::floating:
        return binary([&](Word a, Word b) { return floating(i - code, a, b); });
      case Opcode::jump_less: return branch(std::less());
      case Opcode::jump_less_equal: return branch(std::less_equal());
      case Opcode::jump_equal: return branch(std::equal_to());
      case Opcode::jump_not_equal: return branch(std::not_equal_to());
      case Opcode::jump_greater_equal: return branch(std::greater_equal());
      case Opcode::jump_greater: return branch(std::greater());
      case Opcode::jump: return jump_if(true);
      case Opcode::require:
        has_tested_[i->c].is_set = true;
        return pass_if(is_small(r[i->a]) && r[i->a] != 0);
      case Opcode::require_within:
        // The words that are not small lie below all those that are.
        has_tested_[i->c].is_set = true;
        return pass_if(is_small(r[i->b]) && r[i->b] <= r[i->a] && r[i->a] <= r[i->b + 1]);
      case Opcode::fit:
        return pass_if(is_small(r[i->a]) && -word_limit_ <= r[i->a] && r[i->a] <= word_limit_);
      case Opcode::load: {
        const Word* cell = state_.array(i->b).quick_cell(r[i->a]);
        return cell != nullptr && set(*cell);
      }
      case Opcode::store: {
        Word* cell = state_.array(i->c).quick_cell(r[i->a]);
        if (cell == nullptr || !is_small(r[i->b])) return false;
        *cell = r[i->b];
        return pass_if(true);
      }
      case Opcode::forget:
        r[i->c] = unwritten(code_.provenance[i - code].statement);
        return pass_if(true);
      default: return false;
    }
  };

  while (jumped.all < pause) {
    if (short_cut()) continue;
    const std::uint32_t address = i - code;
    if (i->opcode == Opcode::call) {
      state_.call(address);
      if (state_.has_ended()) break;
      jump_if(true);
    } else if (i->opcode == Opcode::leave) {
      const std::uint32_t caller = state_.leave(address);
      if (state_.has_ended()) break;
      const StepCount from = code_.steps_before(code_.provenance[address].statement + 1);
      const StepCount to = code_.steps_before(code_.provenance[caller].statement + 1);
      jumped.add({from.all - to.all, from.shown - to.shown});
      i = code + caller + 1;
    } else if (i->opcode == Opcode::halt) {
      state_.stop(End::finished);
      break;
    } else {
      unpaid_steps_ += cost_of_general_instruction;
      const bool is_taken = state_.execute(address);
      if (state_.has_ended()) break;
      jump_if(is_taken);
    }
  }
  address_ = i - code;
  jumped_ = jumped;
}

Machine::Machine(const Program& program) : processor_(std::make_unique<Processor>(program)) {}
Machine::~Machine() = default;

RunResult Machine::run(const InputSource& input, std::uint64_t step_limit,
                       const Deadline& deadline) {
  return processor_->run(input, step_limit, deadline);
}

Snapshot Machine::snapshot(RunResult so_far) const {
  return processor_->snapshot(std::move(so_far));
}

bool Machine::has_tested(StatementId assertion) const { return processor_->has_tested(assertion); }

RunResult replay_tail(const Program& program, const std::vector<Integer>& inputs,
                      const RunHooks& hooks, std::uint64_t tail, const Deadline& deadline) {
  Machine machine(program);
  const RunResult whole = machine.run(replaying(inputs).input, UINT64_MAX, deadline);
  // The interpreter takes over early enough for the statements that are not shown.
  std::uint64_t closers = 0;
  std::uint64_t most_closers = 0;
  for (const Statement& statement : program.statements) {
    closers = statement.only_closes_a_block() ? closers + 1 : 0;
    most_closers = std::max(most_closers, closers);
  }
  const std::uint64_t margin = (tail + 1) * (2 * most_closers + 2) + 2 * program.statements.size();
  std::optional<Snapshot> start;
  if (whole.steps > margin)
    start = machine.snapshot(machine.run(hooks.input, whole.steps - margin, deadline));

  std::uint64_t shown_left = whole.shown_steps - (start ? start->so_far.shown_steps : 0);
  RunHooks late = hooks;
  late.before = [&](StatementId next, const Memory& memory) {
    if (shown_left <= tail && hooks.before) hooks.before(next, memory);
    if (next < program.statements.size() && !program.statements[next].only_closes_a_block())
      --shown_left;
  };
  return start ? resume(program, std::move(*start), late, UINT64_MAX)
               : run(program, late, UINT64_MAX);
}

}  // namespace polycert::w
