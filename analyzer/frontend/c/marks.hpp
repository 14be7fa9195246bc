// Reads of automatic scalars that may never have been written.
#pragma once

#include "analyzer/frontend/c/code.hpp"

namespace polycert::c {

// Replaces the marks on automatic scalars. Only a variable that some path reads before writing it
// gets code: a flag to check, or an arbitrary value if that check is left out.
Lines resolve_marks(const Lines& lines, Code& code);

}  // namespace polycert::c
