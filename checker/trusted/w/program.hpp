// A .w program as a list of simple instructions. The whole meaning of the language is spelled out
// in them, once; replaying a run and deriving obligations both just follow the list.
#pragma once

#include "trusted/base/term.hpp"
#include "trusted/proof/report.hpp"

namespace certcheck::w {

enum class Action : char {
  Compute,   // Works out `term`, whose arguments have been worked out.
  Input,     // Gives the symbol `term` the next input.
  Read,      // Gives the scalar `term` the next input, if it was never written.
  Assign,    // Gives `variable`, which is no array, the value of `term`.
  Allocate,  // Makes the array `variable` a fresh one, for which the symbol `term` stands.
  Load,      // Works out the Select `term`. A cell that was never written takes the next input.
  Store,     // Writes to the array `variable`, as the Store `term` says.
  Check,     // Fails check number `index` unless `term` holds.
  Jump,      // Goes to place number `index`.
  Arrive,    // Marks place number `index`.
};

struct Instruction {
  Action action;
  // If there is a guard and it is false, the instruction is skipped: so `&&` and `if` are made.
  // Only Input, Read, Load, Check and Jump can have one.
  Term guard = nullptr;
  Term term = nullptr;
  Term variable = nullptr;
  unsigned index = 0;
  unsigned line = 0;
  bool begins_step = false;  // It is the first of a statement, or of a loop's test.
};

// The target of jumps.
struct Place {
  std::string name;  // The certificate's name for it, or empty if it can have none.
  Position at;
  std::optional<size_t> start = {};  // The index of its Arrive instruction.
  bool is_loop_head = false;         // Some jump goes back to it.
};

// The place after the last instruction.
constexpr unsigned kExit = 0;

// The values that `option bits` allows, as constants.
struct Range {
  Term least;
  Term greatest;
};

struct StartValue {
  Term variable;
  Term value;
};

struct Program {
  std::vector<Instruction> code;
  std::vector<Place> places = {Place()};
  std::vector<Check> checks;
  std::unordered_map<std::string, Term> variables;  // x, x.set, a and a.len.
  std::vector<StartValue> start_values;             // Of each x.set and a.len.
  std::optional<Range> range;
};

}  // namespace certcheck::w
