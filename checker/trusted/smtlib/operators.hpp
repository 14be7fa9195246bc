// The operators of SMT-LIB that the checker knows, in terms of its own few.
#pragma once

#include "trusted/base/term.hpp"

namespace certcheck::smtlib {

// Whether this is an operator on integers and Booleans.
bool is_operator(std::string_view name);

// Gives null unless `name` is such an operator, `select` or `store`, and the arguments suit it in
// number and sort.
Term apply_operator(Terms& terms, std::string_view name, std::vector<Term> args);

}  // namespace certcheck::smtlib
