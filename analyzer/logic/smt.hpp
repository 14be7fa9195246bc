// Expressions as Z3's terms. Variables with the same number and type are one unknown.
#pragma once

#include <unordered_map>

#include "analyzer/ir/expr.hpp"
#include "analyzer/logic/z3_context.hpp"

struct _Z3_ast;
struct _Z3_sort;

namespace polycert {

// Valid as long as its context.
using Z3Term = _Z3_ast*;

// A Z3 context and the expressions translated into it. It is slow to make: share one.
class Smt {
 public:
  Z3Context& context() { return context_; }
  Z3Term term(const Expr& e);
  std::vector<Z3Term> terms(const std::vector<Expr>& list);
  // Of a whole number or a bit-vector; 0 or 1 of a truth value.
  Integer value_of(Z3Term literal) const;

 private:
  _Z3_sort* sort_of(const ExprType& type) const;
  Z3Term translate(const Expr& e);

  Z3Context context_;
  // Holds each expression, so that its id is not used again.
  std::unordered_map<const void*, std::pair<Expr, Z3Term>> translated_;
};

}  // namespace polycert
