// The front end's steps, from C files to a `.w` program.
#pragma once

#include "analyzer/frontend/c/options.hpp"
#include "analyzer/frontend/c/translation.hpp"

namespace polycert::c {

// Throws Refusal and FileError.
Translation translate(const Options& options);

}  // namespace polycert::c
