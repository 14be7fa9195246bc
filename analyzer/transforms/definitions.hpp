// Replacing the variables that a clause defines by their definitions.
#pragma once

#include "analyzer/ir/clauses.hpp"

namespace polycert {

// Gives an equivalent clause with few variables, numbered without gaps, in which the arguments of
// premises stay variables where they can. `dependents` are terms over the old variables, which are
// rewritten to terms over the new ones.
Clause without_definitions(Clause clause, std::vector<Expr>& dependents);

}  // namespace polycert
