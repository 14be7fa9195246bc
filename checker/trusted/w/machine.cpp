#include "trusted/w/machine.hpp"

#include <cassert>

#include "trusted/base/evaluate.hpp"
#include "trusted/base/limits.hpp"

namespace certcheck::w {

Machine::Machine(const Program& program, const Executable& executable)
    : program_(&program),
      executable_(&executable),
      arrays_(executable.arrays, std::make_shared<Cells>()),
      open_activations_(executable.routines.size()) {
  slots_.reserve(executable.start_values.size());
  for (const Value& value : executable.start_values) {
    slots_.push_back({.value = value.value_or(0), .is_written = value.has_value()});
  }
}

Stop Machine::run(size_t& steps_left) {
  // The compiler can keep these copies in registers.
  const Operation* const code = executable_->code.data();
  Slot* const slots = slots_.data();
  unsigned next = next_;
  size_t steps = steps_left;

  while (true) {
    const Operation& now = code[next];
    ++next;
    const auto stop = [&](Stop reason) {
      next_ = &now - code;
      steps_left = steps;
      return reason;
    };
    const size_t cost = now.begins_step ? 1 : 0;
    if (steps < cost) return stop(Stop::OutOfSteps);
    steps -= cost;

    const auto a = [&]() -> const Integer& { return slots[now.a].value; };
    const auto b = [&]() -> const Integer& { return slots[now.b].value; };
    const auto result = [&]() -> Integer& { return slots[now.target].value; };
    switch (now.opcode) {
      case Opcode::Not: result() = from_bool(!is_true(a())); break;
      case Opcode::And: result() = from_bool(is_true(a()) && is_true(b())); break;
      case Opcode::Or: result() = from_bool(is_true(a()) || is_true(b())); break;
      case Opcode::Ite: result() = is_true(a()) ? b() : slots[now.index].value; break;
      case Opcode::Equal: result() = from_bool(a() == b()); break;
      case Opcode::Less: result() = from_bool(a() < b()); break;
      case Opcode::AtMost: result() = from_bool(a() <= b()); break;
      case Opcode::Add: result() = a() + b(); break;
      case Opcode::Subtract: result() = a() - b(); break;
      case Opcode::Multiply: result() = a() * b(); break;
      case Opcode::Div: result() = b() == 0 ? 0 : a().div(b()); break;
      case Opcode::Mod: result() = b() == 0 ? 0 : a().mod(b()); break;
      case Opcode::Apply: result() = value_of(program_->builtins[now.index], a(), b()); break;
      case Opcode::Input:
        if (!take_input(nullptr, result())) return stop(Stop::NeedsInput);
        break;
      case Opcode::Choose:
        if (!take_input(&program_->ranges[now.index], result())) return stop(Stop::NeedsInput);
        break;
      case Opcode::Read:
        if (!slots[now.target].is_written && !read(slots[now.target])) {
          return stop(Stop::NeedsInput);
        }
        break;
      case Opcode::Assign:
        result() = a();
        slots[now.target].is_written = true;
        break;
      case Opcode::Forget:
        slots[now.target].is_written = false;
        slots[now.target].range = &program_->ranges[now.index];
        break;
      case Opcode::Allocate: arrays_[now.target] = std::make_shared<Cells>(); break;
      case Opcode::Fill:
        arrays_[now.target] = std::make_shared<Cells>(program_->tables[now.index]);
        break;
      case Opcode::Load:
        if (!arrays_[now.a]->read(b(), result()) && !load_unwritten(now)) {
          return stop(Stop::NeedsInput);
        }
        break;
      case Opcode::Store: cells_to_write(now.target).write(a(), b()); break;
      case Opcode::Check:
        if (!is_true(a())) return stop(Stop::FailedCheck);
        break;
      case Opcode::Jump: next = now.index; break;
      case Opcode::JumpIf:
        if (is_true(a())) next = now.index;
        break;
      case Opcode::SkipUnless:
        if (!is_true(a())) ++next;
        break;
      case Opcode::Call:
        if (activations_.size() == limits::kCallDepth) return stop(Stop::TooDeep);
        next = call(executable_->calls[now.index], next);
        break;
      case Opcode::Enter: enter(); break;
      case Opcode::Return:
        if (!read_results()) return stop(Stop::NeedsInput);
        next = finish_call();
        break;
      case Opcode::End: return stop(Stop::Ended);
    }
  }
}

bool Machine::take_input(const Range* range, Integer& value) {
  wanted_range_ = range;
  if (!input_) return false;
  assert(range == nullptr || range->contains(*input_));
  value = *input_;
  input_.reset();
  return true;
}

bool Machine::read(Slot& scalar) {
  if (!scalar.is_written) scalar.is_written = take_input(scalar.range, scalar.value);
  return scalar.is_written;
}

bool Machine::load_unwritten(const Operation& operation) {
  Integer& result = slots_[operation.target].value;
  if (!take_input(nullptr, result)) return false;
  cells_to_write(operation.a).write(slots_[operation.b].value, result);
  return true;
}

Cells& Machine::cells_to_write(unsigned array) {
  std::shared_ptr<Cells>& cells = arrays_[array];
  if (cells.use_count() > 1) cells = std::make_shared<Cells>(*cells);
  return *cells;
}

// In a recursive call, the arguments are in the slots that the parameters will have.
unsigned Machine::call(const CallSite& site, unsigned return_address) {
  const Routine& callee = executable_->routines[site.callee];
  passed_.clear();
  for (const unsigned argument : site.arguments) passed_.push_back(slots_[argument].value);

  if (open_activations_[site.callee] > 0) {
    for (const unsigned scalar : callee.scalars) suspended_.push_back(slots_[scalar]);
  }
  ++open_activations_[site.callee];
  activations_.push_back({&site, return_address});

  for (size_t k = 0; k < passed_.size(); ++k) {
    slots_[callee.parameters[k]] = {.value = std::move(passed_[k]), .is_written = true};
  }
  return callee.address;
}

void Machine::enter() {
  const Routine& routine = executable_->routines[activations_.back().call->callee];
  for (size_t k = routine.parameters.size(); k < routine.scalars.size(); ++k) {
    Slot& scalar = slots_[routine.scalars[k]];
    scalar.is_written = false;
    scalar.range = nullptr;
  }
}

bool Machine::read_results() {
  const CallSite& site = *activations_.back().call;
  const Routine& callee = executable_->routines[site.callee];
  passed_.clear();
  for (size_t k = 0; k < site.targets.size(); ++k) {
    Slot& result = slots_[callee.results[k]];
    if (!read(result)) return false;
    passed_.push_back(result.value);
  }
  return true;
}

unsigned Machine::finish_call() {
  const Activation activation = activations_.back();
  const CallSite& site = *activation.call;
  activations_.pop_back();
  --open_activations_[site.callee];
  if (open_activations_[site.callee] > 0) {
    const std::vector<unsigned>& scalars = executable_->routines[site.callee].scalars;
    for (auto scalar = scalars.rbegin(); scalar != scalars.rend(); ++scalar) {
      slots_[*scalar] = std::move(suspended_.back());
      suspended_.pop_back();
    }
  }

  for (size_t k = 0; k < site.targets.size(); ++k) {
    slots_[site.targets[k]] = {.value = std::move(passed_[k]), .is_written = true};
  }
  return activation.return_address;
}

}  // namespace certcheck::w
