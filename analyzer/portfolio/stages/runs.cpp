// Concrete runs on boundary and random inputs.
#include "analyzer/engines/search_limits.hpp"

#include <algorithm>

#include "analyzer/engines/simulation/random_runs.hpp"
#include "analyzer/portfolio/stage.hpp"

namespace polycert::stages {

void runs(const Problem& problem, Channel& channel) {
  const std::vector<Check>& checks = problem.graph().checks;
  const auto refute = [&](FailingRun run) {
    const CheckId check = std::ranges::find(checks, run.check) - checks.begin();
    if (!channel.poll().is_open(check)) return;
    Finding finding;
    finding.refutations.push_back(
        {check, shrink_inputs(problem.program(), std::move(run), channel.deadline()).inputs});
    channel.publish(finding);
  };
  run_randomly(problem.program(), {.statements = search::longest_run, .on_failure = refute},
               channel.deadline());
}

}  // namespace polycert::stages
