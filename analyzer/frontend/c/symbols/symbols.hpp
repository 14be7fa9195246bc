// What a harness must know of a program's declarations. No verdict rests on it.
#pragma once

#include <vector>

#include "analyzer/frontend/c/options.hpp"
#include "analyzer/frontend/c/translation.hpp"

namespace clang {
class ASTContext;
}

namespace polycert::c {

// Fills in `undefined`, `entry_points` and `arguments`, given `files` and `assumed_functions`.
// `units` begins with the trees of `options.units`.
void describe_symbols(const std::vector<clang::ASTContext*>& units, const Options& options,
                      Translation& translation);

}  // namespace polycert::c
