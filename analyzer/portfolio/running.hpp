// What the stages that run a program share.
#pragma once

#include "analyzer/engines/simulation/shrinking.hpp"
#include "analyzer/portfolio/stage.hpp"

namespace polycert {

// Shrinks the run and publishes it, unless its check is decided.
void publish_failure(FailingRun run, const Problem& problem, Channel& channel);

// Makes the program's one run, or all its runs, and publishes what they show.
void cover(Coverage::Kind kind, const Problem& problem, Channel& channel);

}  // namespace polycert
