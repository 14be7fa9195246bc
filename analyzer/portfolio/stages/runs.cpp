// Concrete runs on boundary and random inputs.
#include "analyzer/engines/search_limits.hpp"
#include "analyzer/engines/simulation/random_runs.hpp"
#include "analyzer/portfolio/running.hpp"

namespace polycert::stages {

void runs(const Problem& problem, Channel& channel) {
  // Where nothing else can find a counterexample, the runs go on for longer.
  const std::uint64_t statements = search::longest_run * (problem.can_be_analyzed() ? 1 : 30);
  const auto refute = [&](FailingRun run) { publish_failure(std::move(run), problem, channel); };
  run_randomly(problem.source(), {.statements = statements, .on_failure = refute},
               channel.deadline());
}

}  // namespace polycert::stages
