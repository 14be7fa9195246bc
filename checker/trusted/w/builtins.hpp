// The built-in functions of .w, other than `any`: their names, and their exact values.
#pragma once

#include "trusted/base/integer.hpp"

namespace certcheck::w {

enum class Function : char {
  Unsigned,
  Signed,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  // The rest are on floating point.
  FloatAdd,
  FloatSubtract,
  FloatMultiply,
  FloatDivide,
  FloatRemainder,
  FloatSqrt,
  FloatCompare,
  FloatFromInteger,
  FloatToInteger,
  FloatResize,
};

inline bool is_floating(Function function) { return function >= Function::FloatAdd; }

struct Signature {
  std::string_view name;
  Function function;
  unsigned operands;
  unsigned greatest_width = 0;  // Unless it is on floating point.
};

// Null if no function has this name, in lower case.
const Signature* signature_named(std::string_view name);

// A function with its literal arguments.
struct Builtin {
  Function function;
  unsigned width;
  unsigned result_width = 0;  // The same, except for float_resize.
};

// The integers from one to the other. It is never empty.
struct Range {
  Integer least;
  Integer greatest;

  bool contains(const Integer& value) const { return least <= value && value <= greatest; }
};

// A function of one operand ignores `b`.
Integer value_of(Builtin builtin, const Integer& a, const Integer& b);

}  // namespace certcheck::w
