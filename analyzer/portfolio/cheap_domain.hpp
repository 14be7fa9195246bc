// What the stages that run a cheaper domain than polyhedra share.
#pragma once

#include "analyzer/portfolio/stage.hpp"

namespace polycert {

// The forward analysis in the reduced product of these domains. Its invariants would mostly repeat
// those of polyhedra, so they are published only if they prove a check or are the first.
void analyze_in(const std::vector<std::string>& domains, const Problem& problem, Channel& channel);

}  // namespace polycert
