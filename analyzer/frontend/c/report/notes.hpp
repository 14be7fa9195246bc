// Notes on what a verdict does not cover.
#pragma once

#include <clang/Lex/Preprocessor.h>

#include "analyzer/frontend/c/module/program.hpp"
#include "analyzer/frontend/c/source/effects.hpp"

namespace polycert::c {

// Of assertion macros that check nothing.
void add_notes_on_macros(const clang::Preprocessor& preprocessor, const std::string& path,
                         std::vector<Message>& notes);
// Of an input function whose name promises a type that nothing declares.
void add_note_on_declaration(const clang::FunctionDecl& function, std::vector<Message>& notes);
// Of functions that are never called, and assertion functions that check nothing.
void add_notes(const Program& program, const std::vector<Effects::Definition>& definitions,
               std::vector<Message>& notes);

}  // namespace polycert::c
