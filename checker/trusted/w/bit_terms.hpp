// The built-in functions on integers, as terms of linear arithmetic that have exactly their values.
//
// Where such a term is costly it is Shared, and has an axiom with bounds that follow from its
// meaning. A query that takes the term as an unknown keeps the bounds.
#pragma once

#include "trusted/base/term.hpp"
#include "trusted/w/builtins.hpp"

namespace certcheck::w {

// A function of one operand ignores `b`.
Term term_of(Builtin builtin, Term a, Term b, Terms& terms);

}  // namespace certcheck::w
