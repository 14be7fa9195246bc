// A program as instructions on registers. Register v is the variable v; constants and temporaries
// come after the variables.
#pragma once

#include "analyzer/frontend/while/program.hpp"

namespace polycert::w {

using Register = std::uint32_t;

// Each reads a, then b.
enum class Opcode : std::uint8_t {
  // c := a op b
  move,
  add,
  subtract,
  multiply,
  quotient,
  remainder,
  less,
  less_equal,
  equal,
  not_equal,
  greater_equal,
  greater,
  both,
  nand,
  either,
  to_unsigned,
  to_signed,
  wrapping_multiply,  // unsigned(a * b, width)
  bit_and,
  bit_or,
  bit_xor,
  shift_left,
  shift_right,
  floating,
  general,  // Its term, on unbounded integers.
  // Go to instruction c if a op b.
  jump_less,
  jump_less_equal,
  jump_equal,
  jump_not_equal,
  jump_greater_equal,
  jump_greater,
  jump,
  // Statement c is an `assert` or an `assume`.
  require,         // a <> 0
  require_within,  // b <= a, and a <= the register after b
  fit,             // a is in the word.
  input,           // c := an input
  load,            // c := b[a]
  store,           // c[a] := b
  declare,         // array c[a]
  forget,          // c
  call,            // Call b of the program, at instruction c. The arguments are from a on.
  leave,
  halt,
};

// Statements, and those of them that do more than close a block.
struct StepCount {
  std::int32_t all = 0;
  std::int32_t shown = 0;
};

struct Instruction {
  Opcode opcode = Opcode::halt;
  std::uint8_t width = 0;
  Register a = 0;
  Register b = 0;
  Register c = 0;
  // Only jumps count steps: a run has made as many as it would need to come straight to its
  // statement, plus this for each jump that it took.
  StepCount steps;
};

// Where an instruction comes from. The quick path does not need it.
struct Provenance {
  StatementId statement = 0;
  TermId term = 0;
  TermId a = 0;  // The terms that the operands stand for.
  TermId b = 0;
};

struct Bytecode {
  std::vector<Instruction> instructions;
  std::vector<Provenance> provenance;
  std::vector<std::pair<Register, Integer>> constants;
  std::vector<std::int32_t> shown_before;  // By statement.
  Register registers = 0;

  // Of a run that went from the start to this statement without a jump.
  StepCount steps_before(StatementId statement) const {
    return {static_cast<std::int32_t>(statement), shown_before[statement]};
  }
};

// Functions of a greater width are `general`.
constexpr unsigned widest_quick_function = 126;

Bytecode compile(const Program& program);

}  // namespace polycert::w
