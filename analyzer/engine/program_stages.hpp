// The stages for a `.w` program.
#pragma once

#include "analyzer/engine/conclusion.hpp"
#include "analyzer/engine/forward.hpp"
#include "analyzer/engine/settings.hpp"
#include "analyzer/frontend/while/program.hpp"

namespace polycert {

// The first stage's analysis. It refers to `graph`.
Forward first_stage(const Graph& graph, const Settings& settings);

// Throws BadPredicates.
Conclusion analyze_program(const w::Program& program, const Graph& graph, const Settings& settings,
                           const Deadline& deadline);

}  // namespace polycert
