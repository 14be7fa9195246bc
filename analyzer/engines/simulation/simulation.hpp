// Random simulation: concrete runs through the clauses that have at most one premise, without a
// solver. The lengths of the runs vary as the restarts do in Luby, Sinclair and Zuckerman, "Optimal
// speedup of Las Vegas algorithms".
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert::search {

// Nothing at the deadline, or after about `most_steps` steps.
std::optional<Derivation> simulate(const ClauseSystem& system, std::uint64_t most_steps,
                                   const Deadline& deadline);

}  // namespace polycert::search
