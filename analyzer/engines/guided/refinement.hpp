// New splits from the abstract paths that reach a query, in the manner of Jeannet, "Dynamic
// partitioning in linear relation analysis".
#pragma once

#include "analyzer/engines/guided/exploration.hpp"

namespace polycert::guided {

// Walks back from each failure to the cases where a join or a widening let the bad states in, and
// splits them there. False if it found no new split.
bool refine(const Exploration& exploration, Partition& partition, const Deadline& deadline);

}  // namespace polycert::guided
