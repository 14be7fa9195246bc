// The exact semantics of a step, with which an abstract transformer is compared.
#pragma once

#include "analyzer/ir/expr.hpp"

namespace polycert::audit {

struct Transition {
  Expr possible;  // The states from which the step goes on.
  // The variable that the step writes, if any, and its value in terms of the state before.
  std::optional<Var> target;
  Expr value;

  // What `e` is after the step, in terms of the state before.
  Expr after(const Expr& e) const {
    if (!target) return e;
    return rewrite(e, [&](const Expr& part) {
      return part.op() == Op::variable && part.var() == *target ? value : part;
    });
  }
  std::vector<Expr> after(std::vector<Expr> list) const {
    for (Expr& e : list) e = after(e);
    return list;
  }
  // The states before that lead out of `claim`.
  Expr escapes(const Expr& claim) const { return possible && !after(claim); }
};

}  // namespace polycert::audit
