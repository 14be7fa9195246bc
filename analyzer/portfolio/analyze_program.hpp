// The analysis of a `.w` program, from its graph to a conclusion.
#pragma once

#include "analyzer/portfolio/conclusion.hpp"
#include "analyzer/portfolio/first_stage.hpp"
#include "analyzer/portfolio/program_model.hpp"

namespace polycert {

// Throws BadPredicates.
Conclusion analyze_program(const ProgramModel& model, const Settings& settings,
                           const Deadline& deadline);
// The program must have no procedure.
Conclusion analyze_program(const w::Program& program, const Graph& graph, const Settings& settings,
                           const Deadline& deadline);

}  // namespace polycert
