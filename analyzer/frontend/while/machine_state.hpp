// The registers, arrays and calls of the machine, and what each instruction does to them in
// general. machine.cpp has the short cuts for small numbers.
#pragma once

#include "analyzer/frontend/while/bytecode.hpp"
#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/frontend/while/words.hpp"

namespace polycert::w {

class MachineState {
 public:
  // It refers to its arguments.
  MachineState(const Program& program, const Bytecode& code);

  // `input` must outlive the run.
  void start_run(const InputSource& input);
  Word* registers() { return registers_.data(); }
  PagedArray& array(Var name) { return arrays_[array_numbers_[name]]; }
  bool has_ended() const { return has_ended_; }
  void stop(RunResult::End end);
  // Without its steps.
  RunResult take_result() { return std::move(result_); }
  Memory memory();

  // Any instruction but `jump`, `call`, `leave` and `halt`. Of a jump, whether it is taken.
  bool execute(std::uint32_t address);
  void call(std::uint32_t address);
  // Gives the address of the call.
  std::uint32_t leave(std::uint32_t address);

 private:
  void check(bool holds, CheckKind kind, Position at);
  Word input(TermId site, const Integer& index, StatementId unwritten_by);
  Word read(Register place, TermId site);
  Integer value(Register place, TermId site) { return pool_.value_of(read(place, site)); }
  Integer compute(Opcode opcode, const Term& term, const Integer& a, const Integer& b);
  Word* cell(Var name, const Integer& index, Position at);
  void declare(const Integer& length);
  void require(bool holds);
  void collect_garbage();

  const Program& program_;
  const Bytecode& code_;
  WordPool pool_;
  std::vector<std::vector<Word>> tables_;
  std::vector<Var> global_scalars_;
  std::vector<std::uint32_t> array_numbers_;  // By Var.

  std::vector<Word> registers_;
  std::vector<PagedArray> arrays_;
  std::size_t cells_held_ = 0;
  std::vector<std::uint32_t> calls_;        // Their addresses.
  std::vector<std::uint32_t> activations_;  // By procedure.
  // The variables of the activations that a recursive call has interrupted.
  std::vector<Word> saved_;
  std::vector<Word> results_;  // On their way to their targets.

  const InputSource* input_ = nullptr;
  StatementId statement_ = 0;
  RunResult result_;
  bool has_ended_ = false;
};

}  // namespace polycert::w
