#include "analyzer/frontend/while/bytecode.hpp"

#include <cassert>
#include <map>
#include <stdexcept>

#include "analyzer/frontend/while/functions.hpp"

namespace polycert::w {

namespace {

using Kind = Term::Kind;

constexpr int relations = 6;

bool is_relation(Kind kind) { return kind >= Kind::less && kind <= Kind::greater; }

// Terms, instructions and jumps list the relations in the same order.
Opcode after(Opcode first, int count) {
  return static_cast<Opcode>(static_cast<int>(first) + count);
}
int relation_of(Kind kind) { return static_cast<int>(kind) - static_cast<int>(Kind::less); }
int opposite(int relation) {
  constexpr std::array<int, relations> opposites{4, 5, 3, 2, 0, 1};
  return opposites[relation];
}

Opcode opcode_of_function(const Term& term) {
  if (term.width > widest_quick_function) return Opcode::general;
  switch (term.function) {
    case Function::to_unsigned: return Opcode::to_unsigned;
    case Function::to_signed: return Opcode::to_signed;
    case Function::bit_and: return Opcode::bit_and;
    case Function::bit_or: return Opcode::bit_or;
    case Function::bit_xor: return Opcode::bit_xor;
    case Function::shift_left: return Opcode::shift_left;
    case Function::shift_right: return Opcode::shift_right;
    case Function::float_from_integer:
    case Function::float_to_integer: return Opcode::general;
    default: return Opcode::floating;
  }
}

Opcode opcode_of(const Term& term) {
  if (term.kind == Kind::function) return opcode_of_function(term);
  if (term.kind != Kind::arithmetic) return after(Opcode::less, relation_of(term.kind));
  switch (term.op) {
    case Op::add: return Opcode::add;
    case Op::subtract: return Opcode::subtract;
    case Op::multiply: return Opcode::multiply;
    case Op::quotient: return Opcode::quotient;
    default: return Opcode::remainder;
  }
}

class Compiler {
 public:
  explicit Compiler(const Program& program) : program_(program), terms_(program.terms) {
    code_.registers = program.names.size();
    code_.shown_before.push_back(0);
    for (const Statement& s : program.statements) {
      code_.shown_before.push_back(code_.shown_before.back() + (s.only_closes_a_block() ? 0 : 1));
    }
  }

  Bytecode compile() {
    std::vector<std::uint32_t> starts;
    for (; statement_ < program_.statements.size(); ++statement_) {
      starts.push_back(here());
      temporaries_used_ = 0;
      compile(program_.statements[statement_]);
    }
    starts.push_back(here());
    emit(Opcode::halt, 0);
    for (const std::uint32_t jump : jumps_) {
      code_.instructions[jump].c = starts[code_.instructions[jump].c];
    }
    return std::move(code_);
  }

 private:
  struct Operand {
    Register place = 0;
    TermId term = 0;
  };

  std::uint32_t here() const { return code_.instructions.size(); }

  void emit(Opcode opcode, Register c, Operand a, Operand b, TermId term = 0) {
    code_.instructions.push_back({opcode, 0, a.place, b.place, c});
    code_.provenance.push_back({statement_, term, a.term, b.term});
  }
  void emit(Opcode opcode, Register c) { emit(opcode, c, {}, {}); }

  Register new_constant(const Integer& value) {
    code_.constants.emplace_back(code_.registers, value);
    return code_.registers++;
  }
  Operand constant(const Integer& value) {
    const auto [entry, is_new] = constants_.try_emplace(value);
    if (is_new) entry->second = new_constant(value);
    return {entry->second};
  }
  Register temporary() {
    if (temporaries_used_ == temporaries_.size()) temporaries_.push_back(code_.registers++);
    return temporaries_[temporaries_used_++];
  }

  bool is_constant(TermId id) const {
    const Term& term = terms_[id];
    return term.kind == Kind::truth ||
           (term.kind == Kind::number && program_.word.contains(term.value));
  }
  bool needs_no_code(TermId id) const { return is_constant(id) || terms_[id].kind == Kind::scalar; }

  Operand operand(TermId id) {
    if (is_constant(id)) return constant(terms_[id].value);
    return terms_[id].kind == Kind::scalar ? Operand{terms_[id].name, id} : computed(id);
  }
  Operand computed(TermId id) {
    const Register place = temporary();
    evaluate(id, place);
    return {place};
  }
  // Reading a variable may take an input, which must come before those of the second term.
  std::pair<Operand, Operand> operands(TermId first, TermId second) {
    const bool is_read_late = terms_[first].kind == Kind::scalar && !needs_no_code(second);
    const Operand a = is_read_late ? computed(first) : operand(first);
    return {a, operand(second)};
  }

  void evaluate(TermId id, Register to) {
    const Term& term = terms_[id];
    switch (term.kind) {
      case Kind::truth:
      case Kind::scalar: return emit(Opcode::move, to, operand(id), constant(0));
      case Kind::input: return emit(Opcode::input, to, {}, {}, id);
      case Kind::cell: return emit(Opcode::load, to, operand(term.left), {term.name}, id);
      case Kind::plus: return evaluate(term.left, to);
      case Kind::negation: return emit(Opcode::equal, to, operand(term.left), constant(0));
      case Kind::and_then:
      case Kind::or_else: return short_circuit(term, to);
      case Kind::number: emit(Opcode::move, to, constant(term.value), constant(0)); break;
      case Kind::minus: {
        const Operand zero = constant(0);
        emit(Opcode::subtract, to, zero, operand(term.left));
        break;
      }
      default: binary(id, to);
    }
    if (program_.has_word_size() && term.kind <= Kind::arithmetic) {
      emit(Opcode::fit, 0, {to}, {}, id);
    }
  }

  void binary(TermId id, Register to) {
    const Term& term = terms_[id];
    const Term& left = terms_[term.left];
    const bool wraps_product = opcode_of(term) == Opcode::to_unsigned &&
                               left.kind == Kind::arithmetic && left.op == Op::multiply;
    const Term& applied = wraps_product ? left : term;
    const auto [a, b] = operands(applied.left, applied.right);
    emit(wraps_product ? Opcode::wrapping_multiply : opcode_of(term), to, a, b, id);
    code_.instructions.back().width = std::min<unsigned>(term.width, UINT8_MAX);
  }

  void short_circuit(const Term& term, Register to) {
    const Operand zero = constant(0);
    const Register truth = temporary();
    emit(Opcode::not_equal, truth, operand(term.left), zero);
    const std::uint32_t skip = here();
    emit(term.kind == Kind::and_then ? Opcode::jump_equal : Opcode::jump_not_equal, 0, {truth},
         zero);
    emit(Opcode::not_equal, truth, operand(term.right), zero);
    code_.instructions[skip].c = here();
    emit(Opcode::move, to, {truth}, zero);
  }

  void emit_jump(Opcode opcode, StatementId target, Operand a, Operand b) {
    jumps_.push_back(here());
    emit(opcode, target, a, b);
    const StepCount from = code_.steps_before(statement_ + 1);
    const StepCount to = code_.steps_before(target);
    code_.instructions.back().steps = {from.all - to.all, from.shown - to.shown};
  }
  void jump(StatementId target) { emit_jump(Opcode::jump, target, {}, {}); }
  void jump_if(TermId id, bool holds, StatementId target) {
    const Term& term = terms_[id];
    if (term.kind == Kind::negation) return jump_if(term.left, !holds, target);
    const bool compares = is_relation(term.kind);
    const auto [a, b] =
        compares ? operands(term.left, term.right) : std::pair{operand(id), constant(0)};
    const int relation = relation_of(compares ? term.kind : Kind::not_equal);
    emit_jump(after(Opcode::jump_less, holds ? relation : opposite(relation)), target, a, b);
  }

  // `LO <= x & x <= HI`
  bool is_range_test(const Term& term) const {
    if (term.kind != Kind::both && term.kind != Kind::and_then) return false;
    const Term& lower = terms_[term.left];
    const Term& upper = terms_[term.right];
    if (lower.kind != Kind::less_equal || upper.kind != Kind::less_equal) return false;
    const Term& x = terms_[lower.right];
    const Term& y = terms_[upper.left];
    return x.kind == Kind::scalar && y.kind == Kind::scalar && x.name == y.name &&
           is_constant(lower.left) && is_constant(upper.right);
  }

  void require(TermId id) {
    const Term& term = terms_[id];
    if (!is_range_test(term)) return emit(Opcode::require, statement_, operand(id), {});
    const Integer& lower = terms_[terms_[term.left].left].value;
    const Integer& upper = terms_[terms_[term.right].right].value;
    const auto [bounds, is_new] = ranges_.try_emplace({lower, upper});
    if (is_new) {
      bounds->second = new_constant(lower);
      new_constant(upper);
    }
    emit(Opcode::require_within, statement_, operand(terms_[term.left].right), {bounds->second});
  }

  void call(const Statement& s) {
    const std::vector<TermId>& arguments = program_.call_of(s).arguments;
    if (arguments.size() > argument_count_) {
      argument_count_ = arguments.size();
      first_argument_ = std::exchange(code_.registers, code_.registers + argument_count_);
    }
    for (std::size_t i = 0; i < arguments.size(); ++i) evaluate(arguments[i], first_argument_ + i);
    emit_jump(Opcode::call, program_.callee_of(s).heading + 1, {first_argument_}, {s.ordinal - 1});
  }

  void compile(const Statement& s) {
    using Is = Statement::Kind;
    switch (s.kind) {
      case Is::skip:
      case Is::fi:
      case Is::label: return;
      case Is::end: return jump(program_.statements.size());
      case Is::assign: return evaluate(s.value, s.name);
      case Is::print: return evaluate(s.value, temporary());
      case Is::store: {
        const auto [index, value] = operands(s.index, s.value);
        return emit(Opcode::store, s.name, index, value);
      }
      case Is::declare: return emit(Opcode::declare, s.name, operand(s.value), {});
      case Is::forget: return emit(Opcode::forget, s.name);
      case Is::assume:
      case Is::assertion: return require(s.value);
      case Is::if_then:
      case Is::while_do: return jump_if(s.value, false, s.target);
      case Is::if_jump: return jump_if(s.value, true, s.target);
      case Is::break_jump: return jump(program_.statements[s.target].target);
      case Is::else_jump:
      case Is::od:
      case Is::procedure:
      case Is::jump: return jump(s.target);
      case Is::call: return call(s);
      case Is::procedure_end:
      case Is::return_jump: return emit(Opcode::leave, 0);
      case Is::entry:
      case Is::exit:
      case Is::after:
      case Is::clobber: break;
    }
    throw std::logic_error("an expansion is not compiled");
  }

  const Program& program_;
  const std::vector<Term>& terms_;
  Bytecode code_;
  StatementId statement_ = 0;
  std::vector<std::uint32_t> jumps_;  // Those whose target is still a statement.
  std::map<Integer, Register> constants_;
  std::map<std::pair<Integer, Integer>, Register> ranges_;
  std::vector<Register> temporaries_;
  std::size_t temporaries_used_ = 0;
  Register first_argument_ = 0;
  Register argument_count_ = 0;
};

}  // namespace

Bytecode compile(const Program& program) { return Compiler(program).compile(); }

}  // namespace polycert::w
