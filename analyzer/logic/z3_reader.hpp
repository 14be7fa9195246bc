// Z3's terms as expressions.
#pragma once

#include "analyzer/logic/smt.hpp"

namespace polycert {

// Of an application, as they are.
std::vector<Z3Term> operands_of(const Z3Context& context, Z3Term application);

// Whether it is an integer or a truth value.
bool is_literal(const Z3Context& context, Z3Term term);

// `term` speaks only of `variables`; those that it binds are numbered from `first_bound`. Throws
// std::runtime_error for what no certificate can say.
Expr read_term(Smt& smt, Z3Term term, const std::vector<Expr>& variables, Var first_bound);

}  // namespace polycert
