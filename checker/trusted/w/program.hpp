// A .w program as lists of simple instructions. The whole meaning of the language is spelled out
// in them, once; running a program and deriving obligations both just follow the lists.
#pragma once

#include "trusted/base/term.hpp"
#include "trusted/proof/report.hpp"
#include "trusted/w/builtins.hpp"

namespace certcheck::w {

// A term that an instruction works out is used only by the rest of the same statement or test.
enum class Action : char {
  Compute,   // Works out `term`, whose arguments have been worked out.
  Apply,     // The same for a `term` that applies built-in function number `index`.
  Input,     // Works out the symbol `term` as the next input.
  Choose,    // The same, but the run ends unless the input is in range number `index`.
  Read,      // Gives the scalar `term` the next input, if it is unwritten.
  Assign,    // Gives `variable`, which is no array, the value of `term`.
  Forget,    // Makes `variable` unwritten. The input that it takes has range number `index`.
  Allocate,  // Makes each cell of the array `variable` unwritten.
  Fill,      // Gives the array `variable` the cells of table number `index`, and then zeros.
  Load,      // Works out the Select `term`. A cell that is unwritten takes the next input.
  Store,     // Writes to the array `variable`, as the Store `term` says.
  Check,     // Fails check number `index` unless `term` holds.
  Jump,      // Goes to place number `index`, which is kExit or in the same procedure.
  Arrive,    // Marks place number `index`.
  Call,      // Makes call number `index`: assigns the parameters, and goes to the callee's code.
  Enter,     // Makes the results and locals of its procedure unwritten.
  Return,    // Reads the results into the call's targets, if it has any, and goes on after it.
};

struct Instruction {
  Action action;
  // If there is a guard and it is false, the instruction is skipped: so `&&` and `if` are made.
  // Only Input, Choose, Read, Load, Check and Jump can have one.
  Term guard = nullptr;
  Term term = nullptr;
  Term variable = nullptr;
  unsigned index = 0;
  unsigned line = 0;
  bool begins_step = false;  // It is the first of a statement, or of a loop's test.
};

// The statements outside all procedures count as this procedure, which nothing calls.
constexpr unsigned kTopLevel = 0;

// The target of jumps.
struct Place {
  std::string name;  // The certificate's name for it, or empty if it can have none.
  Position at;
  unsigned procedure = kTopLevel;
  bool is_defined = false;    // It has its Arrive instruction.
  bool is_loop_head = false;  // Some jump goes back to it.
};

// The place after the last instruction of the top level.
constexpr unsigned kExit = 0;

// Its code begins with Arrive at `entry` and with Enter, and ends with its only Return.
struct Procedure {
  std::string_view name = {};
  std::vector<Term> parameters = {};
  std::vector<Term> results = {};
  std::vector<Term> locals = {};
  unsigned entry = 0;
  std::vector<Instruction> code = {};
};

struct Call {
  unsigned callee = 0;
  std::vector<Term> arguments;
  std::vector<Term> targets;  // One for each result, or none.
};

struct StartValue {
  Term variable;
  Term value;
};

struct Program {
  std::vector<Procedure> procedures = {Procedure()};
  std::vector<Place> places = {Place()};
  std::vector<Check> checks;
  std::vector<Call> calls;  // In the order of the text.
  std::vector<Builtin> builtins;
  std::vector<Range> ranges;
  std::vector<std::vector<Integer>> tables;
  std::unordered_map<std::string, Term> variables;          // x, x.set, a and a.len.
  std::unordered_map<std::string, Term> private_variables;  // f.x, for the scalar x of f.
  std::vector<StartValue> start_values;                     // Of each x.set and a.len.
  std::optional<Range> range_of_bits;                       // What `option bits` allows.
};

}  // namespace certcheck::w
