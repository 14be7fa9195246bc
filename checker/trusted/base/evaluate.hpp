// The values of operations on constants.
#pragma once

#include <stdexcept>

#include "trusted/base/term.hpp"

namespace certcheck {

inline Integer from_bool(bool holds) { return holds ? 1 : 0; }
inline bool is_true(const Integer& value) { return value != 0; }
inline bool is_division(Op op) { return op == Op::Div || op == Op::Mod; }

// An operation on two values. A divisor must not be 0.
inline Integer evaluate_binary(Op op, const Integer& a, const Integer& b) {
  switch (op) {
    case Op::And: return from_bool(is_true(a) && is_true(b));
    case Op::Or: return from_bool(is_true(a) || is_true(b));
    case Op::Equal: return from_bool(a == b);
    case Op::Less: return from_bool(a < b);
    case Op::AtMost: return from_bool(a <= b);
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Div: return a.div(b);
    case Op::Mod: return a.mod(b);
    default: throw std::logic_error("this is no operation on two values");
  }
}

// An operation whose arguments may be missing. The result is missing unless it is the same whatever
// they are. A division by zero, a quantifier, a predicate and an array have no value.
Value evaluate(Op op, const std::vector<const Value*>& args);

}  // namespace certcheck
