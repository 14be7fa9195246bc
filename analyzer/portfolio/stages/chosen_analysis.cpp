// The one analysis that --domain or --predicates names.
#include "analyzer/engines/guided/exploration.hpp"

#include <algorithm>

#include "analyzer/engines/predicate_abstraction.hpp"
#include "analyzer/logic/tidying.hpp"
#include "analyzer/portfolio/first_stage.hpp"
#include "analyzer/portfolio/open_clauses.hpp"

namespace polycert::stages {

namespace {

Finding by_predicates(const Problem& problem, const Conditions& conditions,
                      const Deadline& deadline) {
  Smt smt;
  return abstract_by_predicates(problem.clauses(), conditions, problem.settings().is_cartesian, smt,
                                deadline);
}

// A condition counts at the cuts where all its variables are live.
Conditions conditions_at_cuts(const Graph& graph, const Settings& settings) {
  const std::vector<Expr> given = given_conditions(graph, settings);
  Conditions conditions;
  for (const Cut& cut : graph.cuts) {
    conditions.emplace_back();
    for (const Expr& condition : given) {
      if (!std::ranges::includes(cut.live, variables_of(condition))) continue;
      conditions.back().push_back(to_parameters(graph, cut, condition));
    }
  }
  return conditions;
}

// With a domain too, the predicates go first: they see whole regions, and the domain one statement
// at a time.
void on_program(const Problem& problem, Channel& channel) {
  const Settings& settings = problem.settings();
  Finding finding;
  if (settings.predicates) {
    const Deadline& end = channel.deadline();
    finding = by_predicates(problem, conditions_at_cuts(problem.graph(), settings),
                            settings.domains.empty() ? end : end.share(0.5));
    std::ranges::copy(checks_without_query(problem), std::back_inserter(finding.proved));
  }
  if (settings.domains.empty()) return channel.publish(finding);
  // The run ends with its last proof, so both analyses are published as one.
  Finding refined = run_first_stage(problem.program(), problem.graph(), settings,
                                    finding.invariants, channel.deadline());
  for (std::size_t cut = 0; cut < finding.invariants.size(); ++cut) {
    refined.invariants[cut] = tidied(finding.invariants[cut] && refined.invariants[cut]);
  }
  std::ranges::copy(finding.proved, std::back_inserter(refined.proved));
  channel.publish(refined);
}

// Clauses have no statements to step through, so a domain follows the paths that the solver finds.
void on_clauses(const Problem& problem, Channel& channel) {
  const Settings& settings = problem.settings();
  const ClauseSystem& system = problem.clauses();
  const Conditions conditions = given_conditions(system, settings);
  prove_trivial_checks(problem, channel);
  if (settings.domains.empty()) {
    return channel.publish(by_predicates(problem, conditions, channel.deadline()));
  }
  guided::Plan plan{settings.top({}), {}, settings.iteration};
  for (const std::vector<Expr>& own : conditions) {
    plan.partition.splits.push_back(guided::splits_in(Expr::make(Op::conjunction, own)));
  }
  Smt smt;
  guided::Exploration result =
      guided::explore(system, guided::mine(system), plan, smt, channel.deadline());
  channel.publish({result.invariants.value_or(Interpretation()), std::move(result.proved)});
}

}  // namespace

void chosen_analysis(const Problem& problem, Channel& channel) {
  (problem.is_program() ? on_program : on_clauses)(problem, channel);
}

}  // namespace polycert::stages
