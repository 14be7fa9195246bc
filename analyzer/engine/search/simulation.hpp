// Concrete runs through the clauses that have at most one premise, without a solver.
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert::search {

// Looks until `stop`; writing down what it found may take until `deadline`.
std::optional<Derivation> simulate(const ClauseSystem& system, std::uint64_t most_steps,
                                   const Deadline& stop, const Deadline& deadline);

}  // namespace polycert::search
