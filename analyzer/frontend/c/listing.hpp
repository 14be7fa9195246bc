// Lines to the text of a `.w` program.
#pragma once

#include "analyzer/frontend/c/code.hpp"

namespace polycert::c {

// Replaces the marks on automatic scalars. Only a variable that some path reads before writing it
// gets code: a flag to check, or an arbitrary value if that check is left out.
Lines resolve_marks(const Lines& lines, Code& code);

// The same program with fewer labels and branches.
Lines tidy(Lines lines);

// Appends to the translation's text and origins.
void print(const Lines& lines, const Code& code, Translation& translation);

}  // namespace polycert::c
