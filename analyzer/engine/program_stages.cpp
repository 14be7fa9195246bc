#include "analyzer/engine/program_stages.hpp"

#include <map>

#include "analyzer/engine/backward.hpp"
#include "analyzer/engine/clause_stages.hpp"
#include "analyzer/engine/enumeration.hpp"
#include "analyzer/engine/predicate_abstraction.hpp"
#include "analyzer/engine/rates.hpp"
#include "analyzer/engine/search/search.hpp"
#include "analyzer/engine/tidying.hpp"

namespace polycert {

namespace {

using Publish = Conclusion::Publish;

// Where the backward analysis succeeds, it does so quickly.
constexpr double backward_share = 0.03;
constexpr int most_rate_rounds = 3;
constexpr std::size_t small_graph = 200;  // In commands: some 40 statements.

Finding by_predicates(const Graph& graph, const std::vector<Expr>& given, bool is_cartesian,
                      const Deadline& deadline) {
  Conditions conditions;
  for (const Cut& cut : graph.cuts) {
    conditions.emplace_back();
    for (const Expr& condition : given) {
      if (!std::ranges::includes(cut.live, variables_of(condition))) continue;
      conditions.back().push_back(to_parameters(graph, cut, condition));
    }
  }
  const ClauseSystem system = regions_of(graph).system;
  Smt smt;
  Finding finding = abstract_by_predicates(system, conditions, is_cartesian, smt, deadline);
  for (const CheckId check : trivial_checks(system, graph.checks.size()).proved) {
    finding.proved.push_back(check);
  }
  return finding;
}

Finding by_random_runs(const w::Program& program, const Graph& graph, const Conclusion& conclusion,
                       std::uint64_t statements, const Deadline& deadline) {
  std::map<Check, CheckId> ids;
  for (CheckId id = 0; id < graph.checks.size(); ++id) ids[graph.checks[id]] = id;
  Finding finding;
  for (FailingRun& run : random_runs(program, deadline, statements)) {
    if (!conclusion.is_open(ids.at(run.check))) continue;
    finding.refutations.push_back(
        {ids.at(run.check), shrink_inputs(program, run, deadline).inputs});
  }
  return finding;
}

// The forward analysis takes the bounds to the checks. Later rounds serve sums of sums.
Finding by_rates(const Graph& graph, const ClauseSystem& system, Interpretation known,
                 std::vector<CheckId> open, const Deadline& deadline) {
  Smt smt;
  Finding finding;
  for (int round = 0; round < most_rate_rounds && !open.empty(); ++round) {
    const Interpretation bounds = bounds_by_rates(system, known, smt, deadline.share(0.6));
    if (std::ranges::all_of(bounds, &Expr::is_true)) break;
    const auto strengthen = [&](const Interpretation& more) {
      for (PredicateId id = 0; id < known.size(); ++id) known[id] = tidied(known[id] && more[id]);
    };
    strengthen(bounds);
    Forward forward = first_stage(graph, {});
    forward.known = known;
    const ForwardResult result = analyze_forward(graph, forward, deadline);
    strengthen(result.invariants);
    for (const CheckId check : result.proved) {
      if (std::erase(open, check) == 0) continue;
      finding.proved.push_back(check);
      finding.invariants = known;
    }
  }
  return finding;
}

void use_the_solver(const w::Program& program, const Graph& graph, const Settings& settings,
                    const Deadline& deadline, Conclusion& conclusion) {
  const Regions regions = regions_of(graph);
  const Witness witness = [&](const Derivation& derivation,
                              const Deadline& limit) -> std::optional<Refutation> {
    std::optional<std::vector<Integer>> inputs =
        inputs_of(program, graph, regions, derivation, limit);
    if (!inputs) return std::nullopt;
    const CheckId check = regions.system.clauses[derivation.steps.back().clause].check;
    return Refutation{check, shrink_inputs(program, {graph.checks[check], *inputs}, limit).inputs};
  };
  const Interpretation first = conclusion.invariants;
  const Execution execution{
      .confirm =
          [&](const Derivation& sketch, const Deadline& limit) {
            return inputs_of(program, graph, regions, sketch, limit).has_value();
          },
      .run_randomly =
          [&](std::uint64_t statements, const Deadline& limit) {
            return by_random_runs(program, graph, conclusion, statements, limit);
          },
      .by_rates =
          [&](const Deadline& limit) {
            return by_rates(graph, regions.system, first, conclusion.open_checks(), limit);
          },
      .by_enumeration =
          [&](const Deadline& limit) {
            return enumerate_states(graph, conclusion.open_checks(), limit);
          }};
  escalate(regions.system, graph.checks.size(), witness, settings, deadline, conclusion, execution);
}

void begin(const w::Program& program, const Graph& graph, const Settings& settings,
           const Deadline& deadline, Conclusion& conclusion) {
  const std::string name = settings.first_stage_name();
  const double share = settings.is_alone() ? 1 : 0.8;
  // A child process would cost a small program more than its analysis, which calls no solver.
  if (graph.commands.size() <= small_graph && !settings.is_alone() &&
      !settings.uses_best_transformer) {
    const Stopwatch stopwatch;
    conclusion.add(name, run_first_stage(program, graph, settings, {}, deadline.share(share)));
    conclusion.timings.push_back({name, stopwatch.seconds()});
    return;
  }
  // With a domain too, this goes first: it sees whole regions, and the domain one statement at a
  // time.
  if (settings.predicates) {
    const std::vector<Expr> given = given_conditions(graph, settings);
    conclusion.run_stage(name, deadline.share(settings.domains.empty() ? 1 : 0.5),
                         [&](const Deadline& limit, const Publish& publish) {
                           publish(by_predicates(graph, given, settings.is_cartesian, limit));
                         });
    if (settings.domains.empty()) return;
  }
  conclusion.run_stage(
      name, deadline.share(share), [&](const Deadline& limit, const Publish& publish) {
        publish(run_first_stage(program, graph, settings,
                                settings.predicates ? conclusion.invariants : Interpretation(),
                                limit));
      });
}

}  // namespace

Conclusion analyze_program(const w::Program& program, const Graph& graph, const Settings& settings,
                           const Deadline& deadline) {
  Conclusion conclusion(graph.cuts.size(), graph.checks.size());
  begin(program, graph, settings, deadline, conclusion);
  if (settings.is_alone() || !conclusion.has_open_checks()) return conclusion;
  conclusion.run_stage("runs", deadline, [&](const Deadline& limit, const Publish& publish) {
    publish(by_random_runs(program, graph, conclusion, few_statements, limit));
  });
  if (!conclusion.has_open_checks()) return conclusion;
  conclusion.run_stage("backward", deadline.share(backward_share),
                       [&](const Deadline& limit, const Publish& publish) {
                         prove_backward(graph, two_way_analysis(graph, settings), conclusion, limit,
                                        publish);
                       });
  if (conclusion.has_open_checks() && !deadline.has_passed()) {
    use_the_solver(program, graph, settings, deadline, conclusion);
  }
  return conclusion;
}

}  // namespace polycert
