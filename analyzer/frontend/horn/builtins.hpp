// SMT-LIB's functions on integers and Booleans.
#pragma once

#include "analyzer/frontend/horn/formula.hpp"
#include "analyzer/frontend/horn/sexpr.hpp"

namespace polycert::horn {

bool is_builtin(std::string_view name);

// `call` names a built-in function, and `operands` are its other items. Throws InputError.
Term apply_builtin(const Sexpr& call, std::vector<Term> operands);

// `call` is `((_ divisible n) t)`, the only indexed function. Throws InputError.
Term apply_indexed(const Sexpr& call, const std::vector<Term>& operands);

// These throw InputError.
void require_sort(const Term& term, const ExprType& sort, Position at);
// Refuses predicates and quantifiers.
const Expr& plain_of(const Term& term, Position at);

}  // namespace polycert::horn
