// The reduced cardinal power: one value of a domain for each valuation of some predicates.
#pragma once

#include "analyzer/domains/domain.hpp"

namespace polycert {

// Needs no solver. A predicate is false where it would divide by zero.
State cardinal_power(const std::vector<Expr>& predicates, const State& top);
// The same with nothing beside the valuations.
State predicates_domain(const std::vector<Expr>& predicates);

}  // namespace polycert
