// The classes of operators that the domains tell apart.
#pragma once

#include "analyzer/ir/expr.hpp"

namespace polycert {

// C's division and remainder, which have no result for the divisor 0.
inline bool is_truncating(Op op) { return op == Op::quotient || op == Op::remainder; }

// SMT-LIB's division and remainder, which may give anything for the divisor 0.
inline bool is_euclidean(Op op) { return op == Op::div || op == Op::mod; }

inline bool is_binary_arithmetic(Op op) {
  return op == Op::add || op == Op::subtract || op == Op::multiply || is_truncating(op) ||
         is_euclidean(op);
}

inline bool is_relation(Op op) { return op == Op::less || op == Op::less_equal || op == Op::equal; }

}  // namespace polycert
