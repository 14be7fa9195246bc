// Lines made shorter, for people to read.
#pragma once

#include "analyzer/frontend/c/code.hpp"

namespace polycert::c {

// The same program with fewer labels and branches.
Lines tidy(Lines lines);

}  // namespace polycert::c
