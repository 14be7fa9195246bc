// Bounded disjunctive completion: a join keeps its operands apart while there is room.
#pragma once

#include "analyzer/domains/domain.hpp"

namespace polycert {

// Unions of up to `limit` values, at least 1, of the domain of `top`.
State disjunctive_completion(const State& top, std::size_t limit);

}  // namespace polycert
