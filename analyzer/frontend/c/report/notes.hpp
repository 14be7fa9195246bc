// Notes on what a verdict does not cover.
#pragma once

#include "analyzer/frontend/c/module/program.hpp"
#include "analyzer/frontend/c/source/effects.hpp"

namespace polycert::c {

void add_notes(const Program& program, const std::vector<Effects::Definition>& definitions,
               std::vector<Message>& notes);

}  // namespace polycert::c
