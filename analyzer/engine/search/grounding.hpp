// From sets of atoms back to ground steps.
#pragma once

#include "analyzer/engine/search/history.hpp"

#include "analyzer/engine/solver.hpp"

namespace polycert::search {

// An abridged derivation has only the first and the last round of each loop.
enum class Detail : std::uint8_t { every_step, abridged };

// A derivation that ends in the cube of `query`; nothing if it grows too large. `solver` holds no
// formulas. Throws OutOfTime.
std::optional<Derivation> ground(const History& history, const Fact& query, Detail detail,
                                 Solver& solver, const Deadline& deadline);

}  // namespace polycert::search
