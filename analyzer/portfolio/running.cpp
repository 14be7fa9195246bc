#include "analyzer/portfolio/running.hpp"

#include <algorithm>

#include "analyzer/engines/simulation/all_runs.hpp"

namespace polycert {

namespace {

// certcheck needs the rest, to make the same runs.
constexpr double share_of_time = 0.55;

std::vector<CheckId> untested_assertions(const Problem& problem, const w::Machine& machine) {
  const std::vector<Check>& checks = problem.graph().checks;
  std::vector<CheckId> untested;
  for (CheckId id = 0; id < checks.size(); ++id) {
    if (checks[id].kind != CheckKind::assertion) continue;
    if (!machine.has_tested(w::statement_holding(problem.source(), checks[id].at))) {
      untested.push_back(id);
    }
  }
  return untested;
}

}  // namespace

void publish_failure(FailingRun run, const Problem& problem, Channel& channel) {
  const std::vector<Check>& checks = problem.graph().checks;
  const CheckId check = std::ranges::find(checks, run.check) - checks.begin();
  if (!channel.poll().has_open_copy(check)) return;
  Finding finding;
  finding.refutations.push_back(
      {check, shrink_inputs(problem.source(), std::move(run), channel.deadline()).inputs});
  channel.publish(finding);
}

void cover(Coverage::Kind kind, const Problem& problem, Channel& channel) {
  if (!may_end(problem.program())) return;
  const Deadline& end = channel.deadline();
  const Deadline limit = end.shifted(-(1 - share_of_time) * end.seconds_left());
  w::Machine machine(problem.source());
  Coverage coverage{kind, true};
  const auto on_failure = [&](FailingRun run) {
    coverage.is_safe = false;
    publish_failure(std::move(run), problem, channel);
  };
  try {
    if (!make_all_runs(machine, {kind == Coverage::Kind::exhaustion, on_failure}, limit)) return;
  } catch (const OutOfTime&) {
    return;
  }
  Finding finding{.coverage = coverage};
  if (coverage.is_safe) finding.unreachable = untested_assertions(problem, machine);
  channel.publish(finding);
}

}  // namespace polycert
