// Expands each call of a program in place, so that the analyses see a program without procedures.
//
// A recursive call is not expanded. One path passes its arguments to the entry of the expansion
// that is already open, and another goes on with any values in all that the call could write. So
// the expansion has every run of the program, and with recursion it has more.
#pragma once

#include "analyzer/frontend/while/program.hpp"

namespace polycert {

// Variables keep their numbers, and statements and terms their positions. Nothing if the result
// would have more than `most_statements`.
std::optional<w::Program> expand_calls(const w::Program& program, std::size_t most_statements);

}  // namespace polycert
