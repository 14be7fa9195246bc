// A program made ready to run: one operation for each instruction, with numbers in place of terms
// and places. Nothing is reordered, joined or left out, except that Arrive needs no operation.
#pragma once

#include "trusted/w/program.hpp"

namespace certcheck::w {

// Those with no comment do what the Op or the Action of that name does.
enum class Opcode : char {
  Not,
  And,
  Or,
  Ite,
  Equal,
  Less,
  AtMost,
  Add,
  Subtract,
  Multiply,
  Div,
  Mod,
  Apply,
  Input,
  Choose,
  Read,
  Assign,
  Forget,
  Allocate,
  Fill,
  Load,
  Store,
  Check,
  Jump,
  Call,
  Enter,
  Return,
  JumpIf,      // A Jump whose guard is `a`.
  SkipUnless,  // Skips the next operation unless `a`, its guard, holds.
  End,         // The run is over.
};

// Each constant and scalar has a slot of its own. The terms that one statement works out have
// different slots, which the next statement uses again.
struct Operation {
  Opcode opcode;
  bool begins_step = false;
  unsigned target = 0;  // The slot of the result or of the scalar, or the number of the array.
  unsigned a = 0;       // The slots of the operands.
  unsigned b = 0;
  unsigned index = 0;  // As in the instruction. Of a jump, an address; of Ite, the third operand.
  unsigned line = 0;
};

// The slots of a procedure's scalars, and the address of its code.
struct Routine {
  std::vector<unsigned> parameters;
  std::vector<unsigned> results;
  std::vector<unsigned> scalars;  // The parameters, the results and the locals, in this order.
  unsigned address = 0;
};

struct CallSite {
  unsigned callee = 0;
  std::vector<unsigned> arguments;
  std::vector<unsigned> targets;
};

struct Executable {
  std::vector<Operation> code;  // A run starts at address 0.
  std::vector<Routine> routines;
  std::vector<CallSite> calls;
  std::vector<Value> start_values;  // Of each slot. An unwritten one has none.
  unsigned arrays = 0;
};

Executable make_executable(const Program& program, const Terms& terms);

}  // namespace certcheck::w
