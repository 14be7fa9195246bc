// What Clang would fold, drop or leave unsaid even at -O0. Each pass rewrites a function's syntax
// tree so that the IR says it, by calls to markers. They run in the order in which they stand here.
#pragma once

#include <llvm/ADT/SetVector.h>

#include "analyzer/frontend/c/source/effects.hpp"

namespace polycert::c {

// Where one operand writes a variable that another uses, an input chooses among their orders.
// Refuses unsequenced writes.
void enumerate_orders(Syntax& syntax, clang::FunctionDecl& function, const Effects& effects,
                      std::vector<Message>& notes);

// Calls to assertions and assumptions that have no body become branches to `fail` and `stop`. The
// calls and loops of a project's own assertions are marked, since to end or spin there is to fail.
void mark_assertions(Syntax& syntax, clang::FunctionDecl& function, const Effects& effects);

// Marks every way out of a block that has variables.
void mark_scopes(Syntax& syntax, clang::FunctionDecl& function);

// Keeps operations that can fail from being folded, gives each the position where it is written,
// and marks `va_arg` and the types of indirect calls. Adds the functions that are named to `named`.
void mark_operations(Syntax& syntax, clang::FunctionDecl& function,
                     llvm::SetVector<const clang::FunctionDecl*>& named);

// The same for types that a call through a pointer may mix up; 0 where there is no prototype.
unsigned hash_of_prototype(clang::QualType function);

}  // namespace polycert::c
