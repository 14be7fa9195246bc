// Derivable atoms from the bottom up, a convex set at a time, with loops accelerated.
#pragma once

#include "analyzer/engine/search/search.hpp"
#include "analyzer/engine/solver.hpp"

namespace polycert::search {

// Looks until `stop`; writing down what it found may take until `deadline`. The system has no
// arrays. With `confirm`, only what that accepts is returned, and it may be a sketch.
std::optional<Derivation> reach(const ClauseSystem& system, Smt& smt, std::size_t most_queries,
                                const Deadline& stop, const Deadline& deadline,
                                const Confirm& confirm = {});

}  // namespace polycert::search
