#include "analyzer/frontend/while/interpreter.hpp"

namespace polycert::w {

namespace {

using End = RunResult::End;

// Repeated squaring would otherwise fill the memory within a few dozen steps.
constexpr std::size_t largest_product_bits = 1 << 17;

// Once a run has ended, evaluation goes on without effect to the end of the statement. That is
// much cheaper than an exception, and searches make many short runs.
class Machine {
 public:
  Machine(const Program& program, const RunHooks& hooks) : program_(program), hooks_(hooks) {
    memory_.scalars.resize(program.names.size());
    memory_.arrays.resize(program.names.size());
  }

  RunResult run(std::uint64_t step_limit) {
    for (std::uint32_t next = 0; !ended_; ++result_.steps) {
      if (hooks_.before) hooks_.before(next, memory_);
      if (next == program_.statements.size()) break;
      if (result_.steps == step_limit) stop(End::too_long);
      next = execute(program_.statements[next], next + 1);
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
    const std::optional<Integer> value = hooks_.input({site, index});
    if (!value || !program_.word.contains(*value)) {
      stop(End::no_input);
      return 0;
    }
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
      case Term::Kind::cell: {
        const Integer index = evaluate(term.left);
        const auto [cell, is_new] = array_at(term.name, index, term.at).cells.try_emplace(index);
        if (is_new) cell->second = input(id, index);
        return cell->second;
      }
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
    return relates(term.kind, a, b) ? 1 : 0;
  }

  // Returns the statement to execute next.
  std::uint32_t execute(const Statement& s, std::uint32_t following) {
    using Kind = Statement::Kind;
    switch (s.kind) {
      case Kind::skip:
      case Kind::fi:
      case Kind::label: break;
      case Kind::end: return program_.statements.size();
      case Kind::assign: memory_.scalars[s.name] = evaluate(s.value); break;
      case Kind::store: {
        const Integer index = evaluate(s.index);
        const Integer value = evaluate(s.value);
        array_at(s.name, index, s.name_at).cells[index] = value;
        break;
      }
      case Kind::declare:
        memory_.arrays[s.name] = {evaluate(s.value), {}};
        check(memory_.arrays[s.name].length >= 0, CheckKind::bounds, s.name_at);
        break;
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
      case Kind::jump: return s.target;
    }
    return following;
  }

  const Program& program_;
  const RunHooks& hooks_;
  Memory memory_;
  RunResult result_;
  bool ended_ = false;
};

}  // namespace

RunResult run(const Program& program, const RunHooks& hooks, std::uint64_t step_limit) {
  return Machine(program, hooks).run(step_limit);
}

RunHooks replaying(const std::vector<Integer>& inputs) {
  return {.input = [&inputs, next = std::size_t{0}](const InputRequest&) mutable {
    return next < inputs.size() ? std::optional(inputs[next++]) : std::nullopt;
  }};
}

}  // namespace polycert::w
