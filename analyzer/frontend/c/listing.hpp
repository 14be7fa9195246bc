// Lines to the text of a `.w` program.
#pragma once

#include "analyzer/frontend/c/code.hpp"

namespace polycert::c {

// Appends to the translation's text and origins.
void print(const Lines& lines, const Code& code, Translation& translation);

}  // namespace polycert::c
