// Random programs over the whole `.w` language. Each program uses a random subset of the features,
// as in Groce, Zhang, Eide, Chen and Regehr, "Swarm Testing" (2012).
#pragma once

#include <string>

#include "analyzer/numeric/dice.hpp"

namespace polycert::audit {

// A small program with a statement on each line. Each has a style of its own, so that some are
// plain counting loops and others use everything at once.
std::string generate_program(Dice& dice);

}  // namespace polycert::audit
