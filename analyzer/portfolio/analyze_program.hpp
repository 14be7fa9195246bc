// The analysis of a `.w` program, from its graph to a conclusion.
#pragma once

#include "analyzer/portfolio/conclusion.hpp"
#include "analyzer/portfolio/first_stage.hpp"

namespace polycert {

// Throws BadPredicates.
Conclusion analyze_program(const w::Program& program, const Graph& graph, const Settings& settings,
                           const Deadline& deadline);

}  // namespace polycert
