// What to tell someone who wrote a word of another language.
#pragma once

#include "analyzer/frontend/while/lexer.hpp"

namespace polycert::w {

// For a name that begins a statement and is not assigned to; empty, or it begins with "; ".
std::string advice_on(std::string_view name);

}  // namespace polycert::w
