// IEEE 754 arithmetic on bit patterns, by this machine's own floating point. A format is 32, 64 or
// 80, and bits of an operand above its format are ignored.
#pragma once

#include "analyzer/frontend/while/bits.hpp"
#include "analyzer/frontend/while/program.hpp"

namespace polycert::w {

// The other functions require it.
bool has_format(unsigned format);

// For every floating-point function but the two conversions below.
Bits float_operation(const Term& term, Bits a, Bits b);

Bits nearest_float(const Integer& value, unsigned format);
Integer truncated_float(Bits pattern, unsigned format);

}  // namespace polycert::w
