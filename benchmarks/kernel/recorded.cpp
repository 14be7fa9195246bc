#include "benchmarks/kernel/recorded.hpp"

namespace polycert::bench {

using replay::Call;
using replay::Step;

struct Recorded::Tape {
  std::size_t take_register() {
    if (spare.empty()) {
      spare.push_back(registers.size());
      registers.push_back(universe);
    }
    const std::size_t taken = spare.back();
    spare.pop_back();
    return taken;
  }

  Polyhedron universe{Polyhedron::unlimited};
  std::vector<Polyhedron> registers;
  std::vector<std::size_t> spare;
  std::vector<Step> steps;
  std::vector<replay::Answer> answers;
};

Recorded::Recorded() : tape_(std::make_shared<Tape>()), register_(tape_->take_register()) {}

Recorded::Recorded(const Recorded& other) : tape_(other.tape_), register_(tape_->take_register()) {
  perform({.call = Call::copy, .operand = other.register_});
}

Recorded& Recorded::operator=(Recorded other) noexcept {
  std::swap(tape_, other.tape_);
  std::swap(register_, other.register_);
  return *this;
}

Recorded::~Recorded() {
  if (tape_) tape_->spare.push_back(register_);
}

replay::Trace Recorded::trace() const {
  replay::Trace trace{tape_->steps, tape_->registers.size()};
  replay::mark_last_uses(trace);
  return trace;
}

void Recorded::perform(Step step) const {
  step.target = register_;
  replay::execute(step, tape_->registers, tape_->universe, tape_->answers);
  tape_->steps.push_back(std::move(step));
}

template <class Result>
Result Recorded::ask(Step step) const {
  tape_->answers.clear();
  perform(std::move(step));
  return std::get<Result>(std::move(tape_->answers.front()));
}

bool Recorded::is_empty() const { return ask<bool>({.call = Call::is_empty}); }

bool Recorded::includes(const Recorded& other) const {
  return ask<bool>({.call = Call::includes, .operand = other.register_});
}

bool Recorded::entails(const Constraint& constraint) const {
  return ask<bool>({.call = Call::entails, .constraints = {constraint}});
}

Extent Recorded::bounds(const LinearForm& form) const {
  return ask<Extent>({.call = Call::bounds, .form = form});
}

std::vector<Constraint> Recorded::constraints() const {
  return ask<std::vector<Constraint>>({.call = Call::constraints});
}

void Recorded::meet(std::span<const Constraint> constraints) {
  perform({.call = Call::meet_constraints, .constraints{constraints.begin(), constraints.end()}});
}

void Recorded::meet(const Recorded& other) {
  perform({.call = Call::meet, .operand = other.register_});
}

void Recorded::join(const Recorded& other) {
  perform({.call = Call::join, .operand = other.register_});
}

void Recorded::widen(const Recorded& larger, std::span<const Constraint> thresholds) {
  perform({.call = Call::widen,
           .operand = larger.register_,
           .constraints{thresholds.begin(), thresholds.end()}});
}

void Recorded::assign(Var var, const LinearForm& value) {
  perform({.call = Call::assign, .vars = {var}, .form = value});
}

void Recorded::forget(std::span<const Var> vars) {
  perform({.call = Call::forget, .vars{vars.begin(), vars.end()}});
}

void Recorded::tighten() {
  perform(
      {.call = Call::tighten, .constraints = replay::tightening_cuts(tape_->registers[register_])});
}

}  // namespace polycert::bench
