// The stages for a `.w` program.
#pragma once

#include "analyzer/engine/first_stage.hpp"

namespace polycert {

// Throws BadPredicates.
Conclusion analyze_program(const w::Program& program, const Graph& graph, const Settings& settings,
                           const Deadline& deadline);

}  // namespace polycert
