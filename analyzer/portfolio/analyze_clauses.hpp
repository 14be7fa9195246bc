// The analysis of Horn clauses, from the clauses as given to a conclusion about them.
#pragma once

#include "analyzer/portfolio/conclusion.hpp"
#include "analyzer/portfolio/settings.hpp"

namespace polycert {

// There is no partial result: either every check is proved, and the invariants are a model of
// `system`, or none is. The search ends at the first refutation. Throws BadPredicates.
Conclusion analyze_clauses(const ClauseSystem& system, std::size_t checks, const Settings& settings,
                           const Deadline& deadline);

}  // namespace polycert
