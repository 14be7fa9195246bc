// The functions whose meaning the lowering knows, and those that a harness must define.
#pragma once

#include "analyzer/frontend/c/unit.hpp"

namespace polycert::c {

enum class Meaning : std::uint8_t {
  body,        // The file defines it.
  input,       // It returns any value of its type.
  library,     // Its result is fixed, but unknown to us.
  annotation,  // What `//@ assert` became.
  assertion,
  assumption,
  failure,
  exit,
  output,
  absolute_value,
  first_argument,
  heap,
  unknown_builtin,
};

Meaning meaning_of(const Node& function);

// Whether a function's body calls something that is a check.
bool calls_a_check(const Node& definition);

// The bounds that the C standard puts on the result of an input function.
Value input_range(const std::string& function, const Expr& variable, Scalar type);

Symbol symbol_of(const Node& declaration);

// What the file uses and neither it nor the C library defines.
std::vector<Symbol> undefined_symbols(const Unit& unit);

}  // namespace polycert::c
