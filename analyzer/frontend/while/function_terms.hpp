// The built-in functions on integers, in linear arithmetic with division by constants.
#pragma once

#include "analyzer/frontend/while/program.hpp"

namespace polycert::w {

Expr unsigned_of(const Expr& value, unsigned width);
Expr signed_of(const Expr& value, unsigned width);

// `count` must lie from 0 to width - 1.
Expr shifted(Function function, const Expr& value, const Expr& count, unsigned width);
// What holds of a shift to the right by any count.
Expr facts_of_right_shift(const Expr& result, const Expr& value);

// For these three, the operands must lie from 0 to 2^width - 1.
Expr bitwise(Function function, const Expr& a, const Expr& b, unsigned width);
// Whether that term is short.
bool is_simple_bitwise(const Expr& a, const Expr& b, unsigned width);
// Linear bounds on the result.
Expr facts_of_bitwise(Function function, const Expr& result, const Expr& a, const Expr& b,
                      unsigned width);

}  // namespace polycert::w
