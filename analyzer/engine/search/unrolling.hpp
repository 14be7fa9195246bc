// Bounded model checking of clauses, backwards from the queries, in one incremental solver.
#pragma once

#include "analyzer/engine/solver.hpp"
#include "analyzer/ir/clauses.hpp"

namespace polycert::search {

// Gives up after about `most_copies` copies of clauses besides the queries.
std::optional<Derivation> unroll(const ClauseSystem& system, Smt& smt, std::size_t most_copies,
                                 const Deadline& deadline);

}  // namespace polycert::search
