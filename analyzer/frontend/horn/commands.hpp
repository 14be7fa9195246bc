// The commands that a script may hold, and their shapes.
#pragma once

#include "analyzer/frontend/horn/sexpr.hpp"

namespace polycert::horn {

enum class Command : std::uint8_t {
  declare_fun,
  declare_const,
  declare_rel,
  declare_var,
  define_fun,
  define_sort,
  assertion,
  rule,
  query,
  check_sat,
  push,
  pop,
  set_option,
  get_model,
  exit,
  without_effect,
};

// Throws InputError unless the command is supported and has a right number of arguments.
Command classify(const Sexpr& command);

// Whether the command adds to the problem or asks about it, so that none may follow a `check-sat`.
bool must_precede_check(Command command);

}  // namespace polycert::horn
