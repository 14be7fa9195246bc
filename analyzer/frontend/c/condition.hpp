// Conditions, with the lines that must run before each part of them is tested.
#pragma once

#include "analyzer/frontend/c/code.hpp"

namespace polycert::c {

// Either simple (`setup`, then `holds`) or a short-circuit operator over two `parts`. Branching on
// the parts, instead of computing a flag, lets an analysis see the tests that were written.
struct Condition {
  Lines setup;
  Expr holds;
  bool is_and = false;
  std::vector<Condition> parts;

  bool is_simple() const { return parts.empty(); }
};

Condition negated(Condition condition);
// `first && second`, or `first || second`.
Condition short_circuit(bool is_and, Condition first, Condition second);

// Adds lines that execute `exit`, a jump or a `break`, unless the condition holds.
void exit_unless(Code& code, const Condition& condition, const Line& exit);
void branch(Code& code, const Condition& condition, const std::function<void()>& if_true,
            const std::function<void()>& if_false);
// 0 or 1.
Value value_of(Code& code, const Condition& condition);

}  // namespace polycert::c
