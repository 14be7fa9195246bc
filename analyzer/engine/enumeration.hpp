// Proofs for programs whose loops end soon: every round is followed in intervals, cell by cell,
// with no join and no widening, and the invariant lists the boxes that were met.
#pragma once

#include "analyzer/engine/conclusion.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert {

// Finds nothing unless it proves all of `open`, with a list that is short enough to be checked.
Finding enumerate_states(const Graph& graph, const std::vector<CheckId>& open,
                         const Deadline& deadline);

}  // namespace polycert
