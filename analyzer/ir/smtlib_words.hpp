// How SMT-LIB spells symbols, numbers and sorts.
#pragma once

#include <string>

#include "analyzer/ir/expr.hpp"

namespace polycert {

// Between bars, where SMT-LIB needs them.
std::string smtlib_symbol(const std::string& name);
std::string smtlib_number(const Integer& value);
std::string smtlib_sort(const ExprType& type);

}  // namespace polycert
