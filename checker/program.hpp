// A .w program as a list of simple instructions. The parser spells out the whole meaning of the
// language in them; replaying a run and deriving obligations both just follow the list.
#pragma once

#include "certificate.hpp"

namespace certcheck {

enum class Action : char {
  Compute,  // Works out `term`, whose arguments have been worked out.
  Input,    // The symbol `term` takes the next input.
  Read,     // The same, if the variable `term` was never written.
  Assign,   // `variable` takes the value of `term`.
  Check,    // Check number `index` fails unless `term` holds.
  Jump,     // Goes to place number `index`.
  Arrive,   // Place number `index` is here.
};

struct Instruction {
  Action action;
  bool begins_step;
  unsigned index, line;
  Term guard;  // Where it is false, the instruction is skipped: so `&&` and `if` are made.
  Term term, variable;
};

// The target of jumps.
struct Place {
  string name;  // The certificate's name for it, if it can have one.
  Position at;
  std::optional<size_t> start = {};  // Its Arrive instruction.
  bool is_cut = false;               // True of each place that a jump goes back to.
};

struct Program {
  static constexpr unsigned kExit = 0;  // The place after the last instruction.
  std::deque<Instruction> code;
  vector<Place> places = {{}};
  vector<Check> checks;
  std::unordered_map<string, Term> variables;  // x, x.set, a and a.len.
  vector<std::pair<Term, Term>> start_values;  // Of each x.set and a.len.
  std::optional<std::pair<Term, Term>> range;  // The least and greatest value under option bits.
};

Program parse_program(const Source& source, Terms& terms);
// Runs the program on these inputs, which must lead it to a failed check.
void replay(const Program& program, const vector<Integer>& inputs, Task& task);

}  // namespace certcheck
