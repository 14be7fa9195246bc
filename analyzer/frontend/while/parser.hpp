// The parser of `.w` statements. It keeps the open blocks on a stack of its own, and resolves jumps
// at the end. Bad input throws InputError.
#pragma once

#include "analyzer/frontend/text/source.hpp"
#include "analyzer/frontend/while/program.hpp"

namespace polycert::w {

// `text` is decoded.
Program parse(std::string_view text);

// Conditions separated by ";", as a program of one `assume` for each.
Program parse_conditions(std::string_view text);

}  // namespace polycert::w
