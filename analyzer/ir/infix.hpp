// Expressions as text for people.
#pragma once

#include <string>

#include "analyzer/ir/expr.hpp"

namespace polycert {

using Names = std::function<std::string(Var)>;

// A condition over integers is written as `.w` reads it. What `.w` cannot say, such as a
// quantifier, gets the usual notation, and a formula too large to read ends in "...".
std::string to_infix(const Expr& e, const Names& names);

}  // namespace polycert
