// The forward analysis in polyhedra, with intervals and congruences, as the settings refine it.
#include "analyzer/portfolio/first_stage.hpp"
#include "analyzer/portfolio/stage.hpp"

namespace polycert::stages {

void polyhedra(const Problem& problem, Channel& channel) {
  channel.publish(run_first_stage(problem.program(), problem.graph(), problem.settings(), {},
                                  channel.deadline()));
}

}  // namespace polycert::stages
