// Proofs for programs whose loops end soon: every round is followed in intervals, cell by cell,
// with no join and no widening, and the invariant lists the boxes that were met. This is the
// reachability analysis with the "sep" operators of Beyer, Henzinger and Théoduloz, "Configurable
// software verification".
#pragma once

#include "analyzer/engines/finding.hpp"
#include "analyzer/ir/graph.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

// Finds nothing unless it proves all of `open`, with a list that is short enough to be checked.
Finding enumerate_states(const Graph& graph, const std::vector<CheckId>& open,
                         const Deadline& deadline);

}  // namespace polycert
