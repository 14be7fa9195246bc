// The stages for Horn clauses.
#pragma once

#include "analyzer/engine/conclusion.hpp"
#include "analyzer/engine/settings.hpp"

namespace polycert {

// There is no partial result: either every check is proved, and the invariants are a model of
// `system`, or none is. The search ends at the first refutation. Throws BadPredicates.
Conclusion analyze_clauses(const ClauseSystem& system, std::size_t checks, const Settings& settings,
                           const Deadline& deadline);

}  // namespace polycert
