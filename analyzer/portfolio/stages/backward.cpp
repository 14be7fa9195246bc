// Forward and backward analysis in turn, from each open check.
#include "analyzer/engines/backward.hpp"
#include "analyzer/portfolio/first_stage.hpp"
#include "analyzer/portfolio/stage.hpp"

namespace polycert::stages {

void backward(const Problem& problem, Channel& channel) {
  Forward forward = two_way_analysis(problem.graph(), problem.settings());
  forward.known = channel.known().forward_invariants;
  prove_backward(
      problem.graph(), forward, [&](CheckId check) { return channel.poll().is_open(check); },
      channel.deadline(), [&](const Finding& finding) { channel.publish(finding); });
}

}  // namespace polycert::stages
