// Expressions as SMT-LIB text.
#pragma once

#include "analyzer/ir/infix.hpp"
#include "analyzer/ir/smtlib_words.hpp"

namespace polycert {

// As `smtlib_symbol`, and with bars around every reserved word of SMT-LIB, commands included.
std::string declared_symbol(const std::string& name);

// `names` gives the free variables' symbols, which must not end in "!" and digits. Large shared
// parts are bound by `let`. A long conjunction or disjunction takes a line for each operand.
std::string to_smtlib(const Expr& e, const Names& names, std::size_t indent = 0);

}  // namespace polycert
