// Every round of short loops, in intervals.
#include "analyzer/engines/enumeration.hpp"
#include "analyzer/portfolio/stage.hpp"

namespace polycert::stages {

void enumeration(const Problem& problem, Channel& channel) {
  const Finding finding =
      enumerate_states(problem.graph(), channel.known().open_checks(), channel.deadline());
  if (!finding.proved.empty()) channel.publish(finding);
}

}  // namespace polycert::stages
