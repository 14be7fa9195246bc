#include "analyzer/engine/search/search.hpp"

#include <algorithm>

#include "analyzer/engine/search/reachability.hpp"
#include "analyzer/engine/search/simulation.hpp"
#include "analyzer/engine/search/unrolling.hpp"
#include "analyzer/ir/instances.hpp"

namespace polycert {

namespace {

struct Budget {
  std::uint64_t simulated_steps;
  std::size_t fact_queries;
  std::size_t unrolled_clauses;
  double seconds;
};

constexpr Budget quick_budget{10'000, 120, 40, 0.5};
constexpr Budget thorough_budget{20'000'000, 20'000, 200'000, 1e9};

// The clauses that can take part in deriving a query, with their ids in the whole system.
struct Selection {
  ClauseSystem system;
  std::vector<ClauseId> ids;
};

Selection select_clauses(const ClauseSystem& system, const Deadline& deadline) {
  std::vector<std::vector<ClauseId>> deriving(system.predicates.size());
  Selection selection{{system.predicates}};
  for (ClauseId id = 0; id < system.clauses.size(); ++id) {
    const Clause& clause = system.clauses[id];
    if (clause.constraint.is_false()) continue;
    (clause.head ? deriving[clause.head->predicate] : selection.ids).push_back(id);
  }
  for (std::size_t next = 0; next < selection.ids.size(); ++next) {
    deadline.enforce();
    Clause& clause = selection.system.clauses.emplace_back(system.clauses[selection.ids[next]]);
    clause.constraint = clause.constraint && definedness_of(clause);
    for (const Atom& premise : clause.premises) {
      const std::vector<ClauseId> ids = std::exchange(deriving[premise.predicate], {});
      selection.ids.insert(selection.ids.end(), ids.begin(), ids.end());
    }
  }
  return selection;
}

std::optional<Derivation> try_in_turn(const ClauseSystem& system, const Interpretation& invariants,
                                      const Budget& budget, Detail detail,
                                      const Deadline& deadline) {
  const auto share = [&](double part) { return deadline.within(part * deadline.seconds_left()); };
  if (auto found = search::simulate(system, budget.simulated_steps, share(0.3), deadline)) {
    return found;
  }
  Smt smt;
  if (auto found = search::reach(system, smt, budget.fact_queries, share(0.5), deadline, detail)) {
    return found;
  }
  return search::unroll(with_premise_invariants(system, invariants), smt, budget.unrolled_clauses,
                        deadline);
}

}  // namespace

std::optional<Derivation> find_derivation(const ClauseSystem& system,
                                          const Interpretation& invariants, Effort effort,
                                          const Deadline& deadline, Detail detail) try {
  const Budget& budget = effort == Effort::quick ? quick_budget : thorough_budget;
  const Deadline end = deadline.within(budget.seconds);
  const Selection selection = select_clauses(system, end);
  if (selection.ids.empty()) return std::nullopt;
  std::optional<Derivation> found = try_in_turn(selection.system, invariants, budget, detail, end);
  if (!found) return std::nullopt;
  for (Derivation::Step& step : found->steps) step.clause = selection.ids[step.clause];
  return found;
} catch (const OutOfTime&) {
  return std::nullopt;
}

}  // namespace polycert
