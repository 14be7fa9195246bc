// The built-in functions: their names and their values.
#pragma once

#include "analyzer/frontend/while/program.hpp"

namespace polycert::w {

struct FunctionInfo {
  std::string_view name;
  Function function;
  int operands;         // Before the literals.
  std::int64_t widest;  // The largest width or format.
};

// `name` is in lower case. Null if there is no such function.
const FunctionInfo* function_named(std::string_view name);

inline bool is_floating(Function function) { return function >= Function::float_add; }

// Nothing where this machine lacks the floating-point format.
std::optional<Integer> value_of_function(const Term& term, const Integer& a, const Integer& b);

// All that proofs know of a floating-point function's value.
Interval range_of_floating(const Term& term);

}  // namespace polycert::w
