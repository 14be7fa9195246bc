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
  double share;  // Of the time to the deadline; the rest is for writing a derivation down.
};

constexpr Budget quick_budget{200'000, 200, 40, 1, 0.2};
constexpr Budget thorough_budget{20'000'000, 100'000, 200'000, 1e9, 0.85};

// The clauses that can take part in deriving a query, with their ids in the whole system.
struct Selection {
  ClauseSystem system;
  std::vector<ClauseId> ids;

  Derivation in_whole_system(Derivation derivation) const {
    for (Derivation::Step& step : derivation.steps) step.clause = ids[step.clause];
    return derivation;
  }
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

bool has_arrays(const ClauseSystem& system) {
  return std::ranges::any_of(system.clauses, has_array, &Clause::variables);
}

// Every array is the integer 0, and each read of a cell is a new variable.
ClauseSystem without_arrays(ClauseSystem system, const Deadline& deadline) {
  for (Predicate& predicate : system.predicates)
    std::ranges::replace(predicate.parameters, Sort::array, Sort::integer);
  for (Clause& clause : system.clauses) {
    deadline.enforce();
    std::ranges::replace(clause.variables, Sort::array, Sort::integer);
    rewrite(clause, [&](const Expr& e) {
      if (e.op() == Op::select) return clause.fresh(Sort::integer);
      return e.sort() == Sort::array ? Expr::number(0) : e;
    });
  }
  return system;
}

// Looks until `stop`; writing down what it found may take until `deadline`.
std::optional<Derivation> try_in_turn(const ClauseSystem& system, const Interpretation& invariants,
                                      const Budget& budget, const Confirm& confirm,
                                      const Deadline& stop, const Deadline& deadline) {
  if (auto found = search::simulate(system, budget.simulated_steps, stop.share(0.3), deadline))
    return found;
  Smt smt;
  std::optional<Derivation> found;
  if (!has_arrays(system)) {
    found = search::reach(system, smt, budget.fact_queries, stop.share(0.5), deadline, confirm);
  } else if (confirm) {
    found = search::reach(without_arrays(system, stop), smt, budget.fact_queries, stop.share(0.3),
                          deadline, confirm);
  }
  if (found) return found;
  return search::unroll(with_premise_invariants(system, invariants), smt, budget.unrolled_clauses,
                        stop);
}

}  // namespace

std::optional<Derivation> find_derivation(const ClauseSystem& system,
                                          const Interpretation& invariants, Effort effort,
                                          const Deadline& deadline, const Confirm& confirm) try {
  const Budget& budget = effort == Effort::quick ? quick_budget : thorough_budget;
  const Deadline stop = deadline.share(budget.share).within(budget.seconds);
  const Selection selection = select_clauses(system, stop);
  if (selection.ids.empty()) return std::nullopt;
  const Confirm confirm_selected = [&](const Derivation& sketch, const Deadline& limit) {
    return confirm(selection.in_whole_system(sketch), limit);
  };
  std::optional<Derivation> found = try_in_turn(
      selection.system, invariants, budget, confirm ? confirm_selected : nullptr, stop, deadline);
  if (!found) return std::nullopt;
  return selection.in_whole_system(std::move(*found));
} catch (const OutOfTime&) {
  return std::nullopt;
}

}  // namespace polycert
