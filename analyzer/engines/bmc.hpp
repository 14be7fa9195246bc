// Bounded model checking of clauses, after Biere, Cimatti, Clarke and Zhu, "Symbolic model checking
// without BDDs". It unrolls backwards from the queries in one incremental solver, and only where an
// unsatisfiable core asks for it.
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert::search {

// Gives up after about `most_copies` copies of clauses besides the queries.
std::optional<Derivation> unroll(const ClauseSystem& system, Smt& smt, std::size_t most_copies,
                                 const Deadline& deadline);

}  // namespace polycert::search
