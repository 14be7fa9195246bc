#include "analyzer/engine/guided/prover.hpp"

#include "analyzer/domains/catalog.hpp"
#include "analyzer/engine/guided/refinement.hpp"
#include "analyzer/engine/pruning.hpp"

namespace polycert::guided {

namespace {

constexpr int most_refinements = 30;

}  // namespace

Prover::Prover(ClauseSystem system, const Iteration& iteration, Smt& smt,
               Conclusion::Publish publish)
    : system_(std::move(system)),
      mined_(mine(system_)),
      iteration_(iteration),
      smt_(smt),
      publish_(std::move(publish)) {}

bool Prover::is_done() const { return std::ranges::none_of(system_.clauses, &Clause::is_query); }

Plan Prover::plain_plan() const {
  return {reduced_product({*make_domain("polyhedra"), *make_domain("grids")}),
          {std::vector<std::set<Split>>(system_.predicates.size())},
          iteration_};
}

Plan Prover::split_plan(std::initializer_list<const std::vector<std::set<Split>>*> sources) const {
  Plan plan = plain_plan();
  for (const auto* source : sources) {
    for (PredicateId id = 0; id < source->size(); ++id) {
      for (const Split& split : (*source)[id]) plan.partition.add(id, split);
    }
  }
  return plan;
}

Exploration Prover::attempt(const Plan& plan, const Deadline& deadline) {
  Exploration result = explore(system_, mined_, plan, smt_, deadline);
  if (!result.invariants || (result.proved.empty() && plan.stops_early)) return result;
  const auto is_proved = [&](const Clause& clause) {
    return clause.is_query() && std::ranges::count(result.proved, clause.check) > 0;
  };
  const bool is_last = std::ranges::all_of(
      system_.clauses, [&](const Clause& clause) { return clause.head || is_proved(clause); });
  // While a check is open, any fact may still help.
  publish_({is_last ? pruned(system_, *result.invariants, result.proved, smt_, deadline)
                    : *result.invariants,
            result.proved});
  std::erase_if(system_.clauses, is_proved);
  return result;
}

void Prover::convex(const Deadline& deadline) {
  Plan plan = plain_plan();
  plan.stops_early = false;
  attempt(plan, deadline);
}

void Prover::refine_from(Plan plan, const Deadline& deadline) {
  for (int round = 0; round < most_refinements && !is_done() && !deadline.has_passed(); ++round) {
    if (!refine(attempt(plan, deadline), plan.partition, deadline)) return;
  }
}

void Prover::disjunctive(const Deadline& deadline) {
  const auto share = [&](double part) { return deadline.within(part * deadline.seconds_left()); };
  const auto once = [&](Plan plan, History history, std::size_t depth = 0) {
    plan.partition.history = history;
    plan.partition.depth = depth;
    if (!is_done()) attempt(plan, share(0.25));
  };
  once(split_plan({&mined_.guards}), History::none);
  once(plain_plan(), History::last_path);
  refine_from(plain_plan(), share(0.4));
  once(split_plan({&mined_.guards, &mined_.checked, &mined_.results}), History::none);
  once(split_plan({&mined_.guards}), History::last_path);
  once(plain_plan(), History::depth, 6);
  refine_from(split_plan({&mined_.guards}), share(0.5));
  once(plain_plan(), History::depth, 60);
}

}  // namespace polycert::guided
