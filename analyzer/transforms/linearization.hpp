// Setting a clause's products and quotients of variables apart from its linear rest.
#pragma once

#include "analyzer/ir/clauses.hpp"

namespace polycert {

// Three of a clause's variables, with result = left op right.
struct Product {
  Op op;
  Var result;
  Var left;
  Var right;

  Expr formula() const {
    return equal(Expr::variable(result),
                 Expr::make(op, {Expr::variable(left), Expr::variable(right)}));
  }
};

// Together they are the original clause; the linear one alone derives more.
struct LinearClause {
  Clause clause;
  std::vector<Product> products;
};

LinearClause linearized(Clause clause);

}  // namespace polycert
