// Concrete runs on boundary and random inputs.
#include "analyzer/engines/search_limits.hpp"
#include "analyzer/engines/simulation/random_runs.hpp"
#include "analyzer/portfolio/running.hpp"

namespace polycert::stages {

void runs(const Problem& problem, Channel& channel) {
  const auto refute = [&](FailingRun run) { publish_failure(std::move(run), problem, channel); };
  RandomTesting testing{.statements = search::longest_run, .on_failure = refute};
  run_randomly(problem.source(), testing, channel.deadline());
  const auto has_failure = [&] { return !channel.known().refutations.empty(); };
  if (problem.can_be_analyzed() || has_failure()) return;
  // Hardly anything else can find a counterexample, so the runs go on until they have one.
  constexpr std::uint64_t patience = 30;
  testing.statements *= patience;
  testing.is_done = [&](const w::Machine& /*machine*/) { return has_failure(); };
  run_randomly(problem.source(), testing, channel.deadline());
}

}  // namespace polycert::stages
