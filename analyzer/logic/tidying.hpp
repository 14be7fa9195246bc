// The same formula, easier to read.
#pragma once

#include "analyzer/ir/expr.hpp"

namespace polycert {

// Drops repeated conjuncts and the disjuncts that have all the conjuncts of another, and moves
// what all disjuncts share in front of them.
Expr tidied(const Expr& formula);

}  // namespace polycert
