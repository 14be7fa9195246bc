// Any condition or expression, in terms of the comparisons and arithmetic that domains know.
// A Boolean variable is an integer that is 0 or 1. Array cells and quantifiers are unknown.
#pragma once

#include "analyzer/domains/domain.hpp"

namespace polycert {

// Keeps the states in which the condition has the value `holds`. The work is linear in the size of
// the condition: where shared parts would make it more, some are left out.
void assume(State& state, const Expr& condition, bool holds = true);

void assign(State& state, Var var, const Expr& value);

// True only if sure.
bool entails(const State& state, const Expr& condition);

}  // namespace polycert
