// Derivable atoms from the bottom up, a convex set at a time, with loops accelerated.
#pragma once

#include "analyzer/engine/search/search.hpp"
#include "analyzer/engine/solver.hpp"

namespace polycert::search {

// Looks until `stop`; writing down what it found may take until `deadline`. Clauses that read an
// array are left out.
std::optional<Derivation> reach(const ClauseSystem& system, Smt& smt, std::size_t most_queries,
                                const Deadline& stop, const Deadline& deadline,
                                Detail detail = Detail::every_step);

}  // namespace polycert::search
