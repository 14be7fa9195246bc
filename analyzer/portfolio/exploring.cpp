#include "analyzer/portfolio/exploring.hpp"

#include <algorithm>

#include "analyzer/engines/guided/focus.hpp"
#include "analyzer/logic/pruning.hpp"
#include "analyzer/portfolio/open_clauses.hpp"

namespace polycert {

namespace {

using guided::Strategy;

// With more cuts than this, only those near an open check are explored.
constexpr std::size_t longest_whole_program = 12;
constexpr std::size_t near_radius = 3;
constexpr std::size_t far_radius = 24;
// Of work, for each strategy.
constexpr double first_budget = 0.2;
constexpr double budget_growth = 4;

// A view at one radius, and the strategies that have not yet run to their end in it.
struct Attempt {
  View view;
  std::size_t radius = 0;
  std::vector<Strategy> unfinished;
};

std::vector<std::size_t> radii_for(const Problem& problem) {
  if (problem.is_program() && problem.graph().cuts.size() > longest_whole_program) {
    return {near_radius, far_radius};
  }
  return {unconnected - 1};
}

bool adds_nothing(const View& view, const Conclusion& known) {
  return view.given == View::Given::all_invariants &&
         std::ranges::equal(known.invariants, known.forward_invariants, {}, &Expr::id, &Expr::id);
}

// Without a budget, each strategy may take until the channel's deadline.
void take_turn(Attempt& attempt, std::optional<double> budget, const Problem& problem,
               Channel& channel, Smt& smt) {
  const Conclusion& known = channel.known();
  ClauseSystem open = problem.clauses();
  std::erase_if(open.clauses, [&](const Clause& clause) {
    return clause.is_query() && !known.is_open(clause.check);
  });
  const bool takes_all = attempt.view.given == View::Given::all_invariants;
  const guided::Focus focus(open, takes_all ? known.invariants : known.forward_invariants,
                            attempt.radius, attempt.view.cells);
  const auto publish = [&](Finding finding) {
    // Inside a quantifier, conjuncts are out of the reach of the last pruning.
    if (attempt.view.cells.has_summary) {
      finding.invariants =
          pruned(focus.system(), finding.invariants, finding.proved, smt, channel.deadline());
    }
    finding.invariants = focus.restore(std::move(finding.invariants));
    finding.is_prunable = true;
    channel.publish(finding);
  };
  guided::Prover prover(focus.system(), focus.mined(), problem.settings().iteration, smt, publish);
  for (const Strategy strategy : std::exchange(attempt.unfinished, {})) {
    channel.poll();
    prover.keep_queries([&](CheckId check) { return known.is_open(check); });
    if (prover.is_done()) return;
    const Deadline limit = budget ? channel.deadline().within(*budget) : channel.deadline();
    prover.apply(strategy, limit);
    if (limit.has_passed()) attempt.unfinished.push_back(strategy);
  }
}

}  // namespace

std::vector<Strategy> disjunctive_strategies() {
  using enum Strategy;
  return {guards,
          last_path,
          refinement,
          long_depth,
          small_ranges,
          all_conditions,
          guards_and_last_path,
          short_depth,
          refinement_of_guards};
}

void explore_in_turns(const Problem& problem, Channel& channel,
                      const std::vector<Strategy>& strategies, const std::vector<View>& views) {
  prove_trivial_checks(problem, channel);
  std::vector<Attempt> attempts;
  for (const View& view : views) {
    for (const std::size_t radius : radii_for(problem)) {
      attempts.push_back({view, radius, strategies});
    }
  }
  const auto has_work = [&](const Attempt& attempt) {
    return !attempt.unfinished.empty() &&
           (attempt.view.given == views[0].given || !adds_nothing(attempt.view, channel.known()));
  };
  const bool is_alone = attempts.size() == 1 && strategies.size() == 1;
  Smt smt;
  for (double budget = first_budget; std::ranges::any_of(attempts, has_work);
       budget *= budget_growth) {
    for (Attempt& attempt : attempts) {
      if (!channel.poll().has_open_checks() || channel.deadline().has_passed()) return;
      if (!has_work(attempt)) continue;
      take_turn(attempt, is_alone ? std::nullopt : std::optional(budget), problem, channel, smt);
    }
  }
}

}  // namespace polycert
