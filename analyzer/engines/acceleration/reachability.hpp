// Forward reachability: derivable atoms from the bottom up, one convex set at a time, with loops
// accelerated as they are met. It is close to Frohn and Giesl, "ADCL: acceleration driven clause
// learning for constrained Horn clauses".
#pragma once

#include "analyzer/engines/search.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert::search {

// The system has no arrays. With `confirm`, only what that accepts is returned, and it may be a
// sketch.
std::optional<Derivation> reach(const ClauseSystem& system, Smt& smt, std::size_t most_queries,
                                const Deadline& deadline, const Confirm& confirm = {});

}  // namespace polycert::search
