// The built-in functions on floating point. A value is its IEEE 754 bit pattern, and the host's own
// arithmetic works out each operation, in the format asked for and in the default rounding mode.
#pragma once

#include "trusted/w/builtins.hpp"

namespace certcheck::w {

// Throws std::domain_error for the format 80, unless the host's long double is that of the x87.
Integer floating_value_of(Builtin builtin, const Integer& a, const Integer& b);

// All that a proof knows of the result.
Range floating_range_of(Builtin builtin);

}  // namespace certcheck::w
