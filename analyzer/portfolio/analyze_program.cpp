#include "analyzer/portfolio/analyze_program.hpp"

#include <algorithm>

#include "analyzer/engines/notes.hpp"
#include "analyzer/engines/vacuity.hpp"
#include "analyzer/portfolio/finishing.hpp"
#include "analyzer/portfolio/scheduler.hpp"
#include "analyzer/portfolio/table.hpp"

namespace polycert {

namespace {

// A warning must not hold a verdict up.
constexpr double seconds_for_vacuity = 0.5;

// The proved assertions that are not known to be reached or unreachable.
std::vector<CheckId> possibly_vacuous(const Problem& problem, const Conclusion& conclusion,
                                      const Deadline& deadline) {
  if (problem.settings().is_alone()) return {};
  std::vector<CheckId> assertions;
  for (const Command& command : problem.graph().commands) {
    // `assert false` is there to be unreachable.
    if (command.kind != Command::Kind::check || command.value.is_false()) continue;
    const CheckId check = command.index;
    if (problem.graph().checks[check].kind == CheckKind::assertion && conclusion.is_proved(check) &&
        !std::ranges::binary_search(conclusion.unreachable, check)) {
      assertions.push_back(check);
    }
  }
  std::ranges::sort(assertions);
  return missed_by_random_runs(problem.source(), problem.graph(), assertions,
                               deadline.within(seconds_for_vacuity));
}

void finish(const Problem& problem, const Deadline& deadline, Conclusion& conclusion) {
  if (conclusion.rests_on_coverage || !problem.can_be_analyzed()) return;
  const std::vector<CheckId> assertions = possibly_vacuous(problem, conclusion, deadline);
  if (assertions.empty() && !wants_pruning(conclusion)) return;
  const Deadline limit = deadline.within(3 * seconds_for_vacuity);
  finish_in_child("finishing", limit, conclusion, [&](const Publish& publish) {
    Smt smt;
    if (wants_pruning(conclusion)) {
      publish({.invariants = pruned_invariants(problem, conclusion, smt, limit), .is_whole = true});
    }
    if (assertions.empty()) return;
    publish({.unreachable = unreachable_among(problem.graph(), assertions, conclusion.invariants,
                                              smt, limit.within(seconds_for_vacuity))});
  });
}

Conclusion analyze(const Problem& problem, const Deadline& deadline) {
  const Graph& graph = problem.graph();
  // Bad predicates are the user's error, and must not show as a stage's crash.
  if (problem.can_be_analyzed()) given_conditions(graph, problem.settings());
  Conclusion conclusion(graph.cuts.size(), graph.checks.size());
  conclusion.link_copies(graph.checks);
  run_stages(stages_for(problem), problem, deadline, conclusion);
  finish(problem, deadline, conclusion);
  const std::vector<Message> notes = notes_from(
      conclusion.observations, graph, [&](CheckId check) { return conclusion.is_proved(check); });
  conclusion.notes.insert(conclusion.notes.begin(), notes.begin(), notes.end());
  return conclusion;
}

}  // namespace

Conclusion analyze_program(const ProgramModel& model, const Settings& settings,
                           const Deadline& deadline) {
  return analyze(Problem(model, settings), deadline);
}

Conclusion analyze_program(const w::Program& program, const Graph& graph, const Settings& settings,
                           const Deadline& deadline) {
  return analyze(Problem(program, graph, settings), deadline);
}

}  // namespace polycert
