// From sets of reached atoms back to ground steps: each set gives one instance, and an accelerated
// loop is played out round by round.
#pragma once

#include "analyzer/engines/acceleration/reached_sets.hpp"

#include "analyzer/logic/solver.hpp"

namespace polycert::search {

// An abridged derivation has only the first and the last round of each loop.
enum class Detail : std::uint8_t { every_step, abridged };

// A derivation that ends in the cube of `query`; nothing if it grows too large. `solver` holds no
// formulas. Throws OutOfTime.
std::optional<Derivation> ground(const ReachedSets& reached, const Reached& query, Detail detail,
                                 Solver& solver, const Deadline& deadline);

}  // namespace polycert::search
