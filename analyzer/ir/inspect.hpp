// Questions about the shape of expressions.
#pragma once

#include "analyzer/ir/expr.hpp"

namespace polycert {

inline bool has_node(const Expr& root, const std::function<bool(const Expr&)>& is_sought) {
  bool found = false;
  for_each_node(root, [&](const Expr& e) { found = found || is_sought(e); });
  return found;
}

inline bool has_quantifier(const Expr& root) { return has_node(root, &Expr::is_quantifier); }

}  // namespace polycert
