// The search for a derivation of a query, by one of three engines.
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

enum class SearchMethod : std::uint8_t { simulation, acceleration, bmc };

// Whether a sketch of a derivation leads to a failing run of the program. A sketch may have any
// values for the cells of arrays, and leave out the middle rounds of a loop: a run can be longer
// than any derivation that fits in memory. `inputs_of` follows sketches too.
using Confirm = std::function<bool(const Derivation&, const Deadline&)>;

// A derivation of any query, or a sketch that `confirm` accepted. Nothing at the deadline, or once
// the method's limits are reached. The invariants must be inductive.
std::optional<Derivation> find_derivation(const ClauseSystem& system,
                                          const Interpretation& invariants, SearchMethod method,
                                          const Deadline& deadline, const Confirm& confirm = {});

}  // namespace polycert
