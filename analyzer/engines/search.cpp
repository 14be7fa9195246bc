#include "analyzer/engines/search.hpp"

#include <algorithm>

#include "analyzer/engines/acceleration/reachability.hpp"
#include "analyzer/engines/bmc.hpp"
#include "analyzer/engines/simulation/simulation.hpp"
#include "analyzer/ir/instances.hpp"

namespace polycert {

namespace {

constexpr std::uint64_t most_simulated_steps = 20'000'000;
constexpr std::size_t most_reachability_queries = 100'000;
constexpr std::size_t most_unrolled_clauses = 200'000;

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
    std::ranges::replace(predicate.parameters, ExprType(Sort::array), ExprType(Sort::integer));
  for (Clause& clause : system.clauses) {
    deadline.enforce();
    std::ranges::replace(clause.variables, ExprType(Sort::array), ExprType(Sort::integer));
    // In two passes, so that every term on the way has a type.
    const Expr any_array = Expr::variable(0, Sort::array);
    rewrite(clause, [&](const Expr& e) {
      if (e.op() == Op::select) return clause.fresh(Sort::integer);
      return e.sort() == Sort::array ? any_array : e;
    });
    rewrite(clause, [](const Expr& e) { return e.sort() == Sort::array ? Expr::number(0) : e; });
  }
  return system;
}

std::optional<Derivation> search_by(SearchMethod method, const ClauseSystem& system,
                                    const Interpretation& invariants, const Confirm& confirm,
                                    const Deadline& deadline) {
  if (method == SearchMethod::simulation) {
    return search::simulate(system, most_simulated_steps, deadline);
  }
  Smt smt;
  if (method == SearchMethod::bmc) {
    return search::unroll(with_premise_invariants(system, invariants), smt, most_unrolled_clauses,
                          deadline);
  }
  if (!has_arrays(system)) {
    return search::reach(system, smt, most_reachability_queries, deadline, confirm);
  }
  // Without its arrays a derivation is only a sketch.
  if (!confirm) return std::nullopt;
  return search::reach(without_arrays(system, deadline), smt, most_reachability_queries, deadline,
                       confirm);
}

}  // namespace

std::optional<Derivation> find_derivation(const ClauseSystem& system,
                                          const Interpretation& invariants, SearchMethod method,
                                          const Deadline& deadline, const Confirm& confirm) try {
  const Selection selection = select_clauses(system, deadline);
  if (selection.ids.empty()) return std::nullopt;
  const Confirm confirm_selected = [&](const Derivation& sketch, const Deadline& limit) {
    return confirm(selection.in_whole_system(sketch), limit);
  };
  std::optional<Derivation> found = search_by(method, selection.system, invariants,
                                              confirm ? confirm_selected : nullptr, deadline);
  if (!found) return std::nullopt;
  return selection.in_whole_system(std::move(*found));
} catch (const OutOfTime&) {
  return std::nullopt;
}

}  // namespace polycert
