// Questions about the shape of expressions.
#pragma once

#include "analyzer/ir/expr.hpp"

namespace polycert {

inline bool has_node(const Expr& root, const std::function<bool(const Expr&)>& is_sought) {
  bool found = false;
  for_each_node(root, [&](const Expr& e) { found = found || is_sought(e); });
  return found;
}

// A formula that has each of these terms, of whatever type, as a part. One traversal sees them all.
inline Expr formula_with(std::vector<Expr> terms) {
  for (Expr& term : terms) term = Expr::make(Op::equal, {term, term});
  return Expr::make(Op::conjunction, std::move(terms));
}

inline bool has_quantifier(const Expr& root) { return has_node(root, &Expr::is_quantifier); }

}  // namespace polycert
