// Between expressions and linear forms.
#pragma once

#include "analyzer/ir/expr.hpp"

namespace polycert {

// Nothing unless the expression is linear.
std::optional<LinearForm> linear_form_of(const Expr& e);
// Of a comparison of linear expressions, or the negation of a linear inequality; tightened.
std::optional<Constraint> constraint_of(const Expr& e);

// As a person would write it: `i >= j + 1` rather than `i - j - 1 >= 0`.
Expr to_expr(const LinearForm& form);
Expr to_expr(const Constraint& constraint);
Expr to_expr(const Congruence& congruence);
Expr to_expr(const Facts& facts);

// Domains see a Boolean variable as an integer that is 0 or 1. This gives their formulas back the
// sorts that `sort_of` knows.
Expr with_sorts(const Expr& formula, const std::function<Sort(Var)>& sort_of);
// A Boolean as 0 or 1; an integer as it is.
Expr as_integer(const Expr& e);

}  // namespace polycert
