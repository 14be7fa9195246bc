// An entry function is verified for all its arguments by way of a driver, written in C, that takes
// them as inputs and calls it.
#pragma once

#include "analyzer/frontend/c/source/syntax.hpp"

namespace polycert::c {

// The text to add to the function's unit; empty if it reads no parameter. Throws Refusal.
std::string driver_of(const Syntax& syntax, const clang::FunctionDecl& entry,
                      std::vector<Message>& notes);

}  // namespace polycert::c
