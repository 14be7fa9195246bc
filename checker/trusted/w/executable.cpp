#include "trusted/w/executable.hpp"

#include <stdexcept>

namespace certcheck::w {

namespace {

Opcode opcode_of(Op op) {
  switch (op) {
    case Op::Not: return Opcode::Not;
    case Op::And: return Opcode::And;
    case Op::Or: return Opcode::Or;
    case Op::Ite: return Opcode::Ite;
    case Op::Equal: return Opcode::Equal;
    case Op::Less: return Opcode::Less;
    case Op::AtMost: return Opcode::AtMost;
    case Op::Add: return Opcode::Add;
    case Op::Subtract: return Opcode::Subtract;
    case Op::Multiply: return Opcode::Multiply;
    case Op::Div: return Opcode::Div;
    case Op::Mod: return Opcode::Mod;
    default: throw std::logic_error("no instruction computes this kind of term");
  }
}

class Assembler {
 public:
  Assembler(const Program& program, const Terms& terms)
      : program_(program), numbers_(terms.size()), addresses_(program.places.size()) {}

  Executable assemble() {
    result_.calls.resize(program_.calls.size());
    for (const StartValue& start : program_.start_values) {
      const unsigned slot = number_of(start.variable);
      result_.start_values[slot] = start.value->value;
    }
    for (const Procedure& procedure : program_.procedures) {
      result_.routines.push_back(routine_of(procedure));
      for (const Instruction& instruction : procedure.code) translate(instruction);
      emit({Opcode::End});
    }
    for (Operation& operation : result_.code) {
      const bool jumps = operation.opcode == Opcode::Jump || operation.opcode == Opcode::JumpIf;
      if (jumps) operation.index = addresses_[operation.index];
    }
    return std::move(result_);
  }

 private:
  unsigned new_slot(const Value& value) {
    result_.start_values.push_back(value);
    return result_.start_values.size() - 1;
  }

  // Of a constant, a variable, or a term that has been worked out.
  unsigned number_of(Term term) {
    std::optional<unsigned>& number = numbers_[term->id];
    if (!number) number = term->sort == Sort::Array ? result_.arrays++ : new_slot(term->value);
    return *number;
  }

  std::vector<unsigned> numbers_of(const std::vector<Term>& terms) {
    std::vector<unsigned> numbers;
    numbers.reserve(terms.size());
    for (const Term term : terms) numbers.push_back(number_of(term));
    return numbers;
  }

  unsigned slot_for_result(Term term) {
    if (temporaries_in_use_ == temporaries_.size()) temporaries_.push_back(new_slot(std::nullopt));
    const unsigned slot = temporaries_[temporaries_in_use_++];
    numbers_[term->id] = slot;
    return slot;
  }

  Routine routine_of(const Procedure& procedure) {
    Routine routine;
    routine.parameters = numbers_of(procedure.parameters);
    routine.results = numbers_of(procedure.results);
    for (const auto* group : {&procedure.parameters, &procedure.results, &procedure.locals}) {
      for (const Term scalar : *group) routine.scalars.push_back(number_of(scalar));
    }
    routine.address = result_.code.size();
    return routine;
  }

  void emit(Operation operation) {
    operation.begins_step = begins_step_;
    begins_step_ = false;
    result_.code.push_back(operation);
  }

  void translate(const Instruction& instruction) {
    if (instruction.begins_step) {
      begins_step_ = true;
      temporaries_in_use_ = 0;
    }
    if (instruction.action == Action::Arrive) {
      addresses_[instruction.index] = result_.code.size();
      return;
    }
    Operation operation = operation_of(instruction);
    operation.line = instruction.line;
    if (operation.opcode != Opcode::Ite) operation.index = instruction.index;
    if (instruction.guard != nullptr && instruction.action == Action::Jump) {
      operation.opcode = Opcode::JumpIf;
      operation.a = number_of(instruction.guard);
    } else if (instruction.guard != nullptr) {
      emit({.opcode = Opcode::SkipUnless, .a = number_of(instruction.guard)});
    }
    emit(operation);
  }

  Operation operation_of(const Instruction& instruction) {
    const Term term = instruction.term;
    const auto on_variable = [&](Opcode opcode, unsigned a = 0, unsigned b = 0) {
      return Operation{.opcode = opcode, .target = number_of(instruction.variable), .a = a, .b = b};
    };
    switch (instruction.action) {
      case Action::Compute: return working_out(opcode_of(term->op), term);
      case Action::Apply: return working_out(Opcode::Apply, term);
      case Action::Input: return working_out(Opcode::Input, term);
      case Action::Choose: return working_out(Opcode::Choose, term);
      case Action::Load: return working_out(Opcode::Load, term);
      case Action::Read: return {.opcode = Opcode::Read, .target = number_of(term)};
      case Action::Assign: return on_variable(Opcode::Assign, number_of(term));
      case Action::Forget: return on_variable(Opcode::Forget);
      case Action::Allocate: return on_variable(Opcode::Allocate);
      case Action::Fill: return on_variable(Opcode::Fill);
      case Action::Store: {
        const unsigned index = number_of(term->args[1]);
        return on_variable(Opcode::Store, index, number_of(term->args[2]));
      }
      case Action::Check: return {.opcode = Opcode::Check, .a = number_of(term)};
      case Action::Jump: return {Opcode::Jump};
      case Action::Call: return call(instruction.index);
      case Action::Enter: return {Opcode::Enter};
      case Action::Return: return {Opcode::Return};
      case Action::Arrive: break;
    }
    throw std::logic_error("this instruction has no operation");
  }

  // With one operand, `b` is the same as `a`.
  Operation working_out(Opcode opcode, Term term) {
    Operation operation{.opcode = opcode, .target = slot_for_result(term)};
    const std::vector<Term>& args = term->args;
    if (args.empty()) return operation;
    operation.a = number_of(args[0]);
    operation.b = args.size() > 1 ? number_of(args[1]) : operation.a;
    if (opcode == Opcode::Ite) operation.index = number_of(args[2]);
    return operation;
  }

  Operation call(unsigned index) {
    const Call& call = program_.calls[index];
    result_.calls[index] = {call.callee, numbers_of(call.arguments), numbers_of(call.targets)};
    return {Opcode::Call};
  }

  const Program& program_;
  Executable result_;
  std::vector<std::optional<unsigned>> numbers_;  // Of slots and arrays, by the terms' ids.
  std::vector<unsigned> addresses_;               // Of each place.
  std::vector<unsigned> temporaries_;
  size_t temporaries_in_use_ = 0;
  bool begins_step_ = false;
};

}  // namespace

Executable make_executable(const Program& program, const Terms& terms) {
  return Assembler(program, terms).assemble();
}

}  // namespace certcheck::w
