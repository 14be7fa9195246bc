// The table of stages.
#pragma once

#include "analyzer/portfolio/stage.hpp"

namespace polycert {

// Every stage, in the order of their first turns.
std::vector<Stage> stage_table();

// The rows that apply to the problem and that its settings select. With --domain or --predicates,
// that analysis alone.
std::vector<Stage> stages_for(const Problem& problem, std::vector<Stage> table = stage_table());

}  // namespace polycert
