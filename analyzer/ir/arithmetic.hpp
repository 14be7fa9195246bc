// The binary arithmetic operators, on numbers and on sets of them.
#pragma once

#include "analyzer/ir/expr.hpp"

namespace polycert {

// The caller settles what a divisor of 0 means.
template <class Operand>
Operand arithmetic(Op op, const Operand& a, const Operand& b) {
  switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::quotient: return a / b;
    case Op::remainder: return a % b;
    case Op::div: return euclid_div(a, b);
    default: return euclid_mod(a, b);
  }
}

}  // namespace polycert
