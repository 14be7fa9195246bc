#include "analyzer/frontend/while/interpreter.hpp"

#include "analyzer/frontend/while/functions.hpp"

namespace polycert::w {

namespace {

using End = RunResult::End;

// Once a run has ended, evaluation goes on without effect to the end of the statement. That is
// much cheaper than an exception, and searches make many short runs.
class Interpreter {
 public:
  Interpreter(const Program& program, Snapshot start, const RunHooks& hooks)
      : program_(program),
        hooks_(hooks),
        current_(start.next),
        memory_(std::move(start.memory)),
        result_(std::move(start.so_far)),
        activations_(program.procedures.size()) {
    for (const Memory::Frame& frame : memory_.frames) {
      ++activations_[program.call_of(program.statements[frame.call]).procedure];
    }
  }

  RunResult run(std::uint64_t step_limit) {
    for (; !ended_; ++result_.steps) {
      if (hooks_.before) hooks_.before(current_, memory_);
      if (current_ == program_.statements.size()) break;
      if (result_.steps >= step_limit) stop(End::too_long);
      const Statement& statement = program_.statements[current_];
      result_.shown_steps += statement.only_closes_a_block() ? 0 : 1;
      current_ = execute(statement, current_ + 1);
    }
    return std::move(result_);
  }

 private:
  void stop(End end) {
    if (!std::exchange(ended_, true)) result_.end = end;
  }

  void check(bool holds, CheckKind kind, Position at) {
    if (holds || ended_) return;
    result_.failed = {at, kind};
    stop(End::failed);
  }

  Integer fitting(Integer value, Position at) {
    check(program_.word.contains(value), CheckKind::overflow, at);
    return value;
  }

  Integer input(TermId site, const Integer& index = 0) {
    if (ended_) return 0;
    const Term& term = program_.terms[site];
    const StatementId unwritten_by =
        term.kind == Term::Kind::input ? no_statement : memory_.unwritten_by[term.name];
    const InputRequest request = request_for(program_, site, index, current_, unwritten_by);
    const std::optional<Integer> value = hooks_.input(request);
    if (!value || !program_.word.contains(*value)) {
      stop(End::no_input);
      return 0;
    }
    if (request.range != nullptr && !request.range->contains(*value)) stop(End::assumed_away);
    return result_.inputs.emplace_back(*value);
  }

  Memory::Array& array_at(Var name, const Integer& index, Position at) {
    Memory::Array& array = memory_.arrays[name];
    check(index >= 0 && index < array.length, CheckKind::bounds, at);
    return array;
  }

  Integer arithmetic(const Term& term, const Integer& a, const Integer& b) {
    if (term.op == Op::quotient || term.op == Op::remainder) {
      check(program_.is_strict ? a >= 0 && b > 0 : b != 0, CheckKind::division, term.at);
    } else if (term.op == Op::multiply && a.bits() + b.bits() > largest_product_bits) {
      stop(End::too_large);
    }
    return ended_ ? 0 : fitting(*compute(term.op, a, b), term.at);
  }

  Integer application(const Term& term, const Integer& a, const Integer& b) {
    const std::optional<Integer> value = value_of_function(term, a, b);
    if (!value) stop(End::too_large);
    return value.value_or(0);
  }

  Integer read_cell(TermId id) {
    const Term& term = program_.terms[id];
    const Integer index = evaluate(term.left);
    Memory::Array& array = array_at(term.name, index, term.at);
    if (ended_) return 0;
    if (const auto cell = array.cells.find(index); cell != array.cells.end()) return cell->second;
    if (array.table == nullptr) return array.cells[index] = input(id, index);
    return index < std::ssize(*array.table) ? (*array.table)[index.small()] : 0;
  }

  bool holds(TermId id) { return !evaluate(id).is_zero(); }

  static bool relates(Term::Kind kind, const Integer& a, const Integer& b) {
    switch (kind) {
      case Term::Kind::less: return a < b;
      case Term::Kind::less_equal: return a <= b;
      case Term::Kind::equal: return a == b;
      case Term::Kind::not_equal: return a != b;
      case Term::Kind::greater_equal: return a >= b;
      case Term::Kind::greater: return a > b;
      case Term::Kind::both: return a != 0 && b != 0;
      case Term::Kind::nand: return a == 0 || b == 0;
      default: return a != 0 || b != 0;
    }
  }

  Integer evaluate(TermId id) {
    const Term& term = program_.terms[id];
    switch (term.kind) {
      case Term::Kind::number: return fitting(term.value, term.at);
      case Term::Kind::truth: return term.value;
      case Term::Kind::input: return input(id);
      case Term::Kind::scalar: {
        std::optional<Integer>& value = memory_.scalars[term.name];
        if (!value) {
          check(!program_.is_strict, CheckKind::uninitialized, term.at);
          value = input(id);
        }
        return *value;
      }
      case Term::Kind::cell: return read_cell(id);
      case Term::Kind::plus: return evaluate(term.left);
      case Term::Kind::minus: return fitting(-evaluate(term.left), term.at);
      case Term::Kind::negation: return holds(term.left) ? 0 : 1;
      case Term::Kind::and_then: return holds(term.left) && holds(term.right) ? 1 : 0;
      case Term::Kind::or_else: return holds(term.left) || holds(term.right) ? 1 : 0;
      default: break;
    }
    const Integer a = evaluate(term.left);
    const Integer b = evaluate(term.right);
    if (term.kind == Term::Kind::arithmetic) return arithmetic(term, a, b);
    if (term.kind == Term::Kind::function) return application(term, a, b);
    return relates(term.kind, a, b) ? 1 : 0;
  }

  void declare(const Statement& s) {
    const std::vector<Integer>* table = s.table ? &program_.tables[*s.table] : nullptr;
    const Integer length = evaluate(s.value);
    check(length >= (table != nullptr ? std::ssize(*table) : 0), CheckKind::bounds, s.name_at);
    memory_.arrays[s.name] = {length, {}, table};
    memory_.unwritten_by[s.name] = current_;
  }

  void clobber(const Statement& s) {
    Memory::Array& array = memory_.arrays[s.name];
    const bool resizes = program_.terms[s.value].kind == Term::Kind::input;
    array = {resizes ? abs(evaluate(s.value)) : array.length};
  }

  StatementId enter(const Statement& s) {
    const Call& call = program_.call_of(s);
    const Procedure& callee = program_.callee_of(s);
    passed_.clear();
    for (const TermId argument : call.arguments) passed_.push_back(evaluate(argument));
    if (memory_.frames.size() == deepest_call) stop(End::too_large);
    Memory::Frame& frame = memory_.frames.emplace_back(Memory::Frame{current_});
    if (activations_[call.procedure]++ > 0) {
      for (Var var = callee.first; var < callee.first + callee.variables; ++var) {
        frame.scalars.push_back(std::exchange(memory_.scalars[var], std::nullopt));
        frame.unwritten_by.push_back(std::exchange(memory_.unwritten_by[var], no_statement));
      }
    }
    std::ranges::move(passed_, memory_.scalars.begin() + callee.first);
    return callee.heading + 1;
  }

  StatementId leave() {
    Memory::Frame& frame = memory_.frames.back();
    const StatementId following = frame.call + 1;
    const Call& call = program_.call_of(program_.statements[frame.call]);
    const Procedure& callee = program_.procedures[call.procedure];
    passed_.clear();
    for (std::size_t i = 0; i < call.targets.size(); ++i) {
      passed_.push_back(evaluate(callee.results[i]));
    }
    const bool is_outermost = --activations_[call.procedure] == 0;
    for (std::uint32_t i = 0; i < callee.variables; ++i) {
      memory_.scalars[callee.first + i] = is_outermost ? std::nullopt : frame.scalars[i];
      memory_.unwritten_by[callee.first + i] = is_outermost ? no_statement : frame.unwritten_by[i];
    }
    for (std::size_t i = 0; i < passed_.size(); ++i) memory_.scalars[call.targets[i]] = passed_[i];
    memory_.frames.pop_back();
    return following;
  }

  // Returns the statement to execute next.
  std::uint32_t execute(const Statement& s, std::uint32_t following) {
    using Kind = Statement::Kind;
    switch (s.kind) {
      case Kind::skip:
      case Kind::fi:
      case Kind::entry:
      case Kind::exit:
      case Kind::after:
      case Kind::label: break;
      case Kind::end: return program_.statements.size();
      case Kind::assign: memory_.scalars[s.name] = evaluate(s.value); break;
      case Kind::store: {
        const Integer index = evaluate(s.index);
        const Integer value = evaluate(s.value);
        array_at(s.name, index, s.name_at).cells[index] = value;
        break;
      }
      case Kind::declare: declare(s); break;
      case Kind::clobber: clobber(s); break;
      case Kind::forget:
        memory_.scalars[s.name].reset();
        memory_.unwritten_by[s.name] = current_;
        break;
      case Kind::call: return enter(s);
      case Kind::procedure_end:
      case Kind::return_jump: return leave();
      case Kind::print:
        if (const Integer value = evaluate(s.value); hooks_.print && !ended_) hooks_.print(value);
        break;
      case Kind::assume:
        if (!holds(s.value)) stop(End::assumed_away);
        break;
      case Kind::assertion: check(holds(s.value), CheckKind::assertion, s.at); break;
      case Kind::if_then:
      case Kind::while_do: return holds(s.value) ? following : s.target;
      case Kind::if_jump: return holds(s.value) ? s.target : following;
      case Kind::break_jump: return program_.statements[s.target].target;
      case Kind::else_jump:
      case Kind::od:
      case Kind::procedure:
      case Kind::jump: return s.target;
    }
    return following;
  }

  const Program& program_;
  const RunHooks& hooks_;
  StatementId current_;
  Memory memory_;
  RunResult result_;
  std::vector<std::uint32_t> activations_;  // By procedure.
  std::vector<Integer> passed_;             // Arguments or results on their way.
  bool ended_ = false;
};

}  // namespace

RunResult run(const Program& program, const RunHooks& hooks, std::uint64_t step_limit) {
  Snapshot start;
  start.memory.scalars.resize(program.names.size());
  start.memory.arrays.resize(program.names.size());
  start.memory.unwritten_by.resize(program.names.size(), no_statement);
  return resume(program, std::move(start), hooks, step_limit);
}

RunResult resume(const Program& program, Snapshot snapshot, const RunHooks& hooks,
                 std::uint64_t step_limit) {
  return Interpreter(program, std::move(snapshot), hooks).run(step_limit);
}

InputRequest request_for(const Program& program, TermId site, const Integer& index,
                         StatementId statement, StatementId unwritten_by) {
  const bool is_forgotten =
      program.terms[site].kind == Term::Kind::scalar && unwritten_by != no_statement;
  const TermId input = is_forgotten ? program.statements[unwritten_by].value : site;
  return {site, index, program.range_of(input), statement, unwritten_by};
}

RunHooks replaying(const std::vector<Integer>& inputs) {
  return {.input = [&inputs, next = std::size_t{0}](const InputRequest&) mutable {
    return next < inputs.size() ? std::optional(inputs[next++]) : std::nullopt;
  }};
}

}  // namespace polycert::w
