// Which operators compute an integer from integers.
#pragma once

#include "analyzer/ir/expr.hpp"

namespace polycert::audit {

inline bool is_arithmetic(const Expr& e) {
  return e.op() == Op::add || e.op() == Op::subtract || e.op() == Op::multiply ||
         e.op() == Op::negate || e.is_division();
}

}  // namespace polycert::audit
