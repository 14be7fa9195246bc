#include "analyzer/engines/vacuity.hpp"

#include <set>

#include "analyzer/engines/simulation/random_runs.hpp"
#include "analyzer/ir/instances.hpp"
#include "analyzer/ir/regions.hpp"

namespace polycert {

std::vector<CheckId> missed_by_random_runs(const w::Program& program, const Graph& graph,
                                           std::vector<CheckId> assertions,
                                           const Deadline& deadline) {
  if (assertions.empty()) return assertions;
  const auto is_done = [&](const w::Machine& machine) {
    std::erase_if(assertions, [&](CheckId check) {
      return machine.has_tested(w::statement_holding(program, graph.checks[check].at));
    });
    return assertions.empty();
  };
  run_randomly(program,
               {.statements = few_statements + 4 * program.statements.size(), .is_done = is_done},
               deadline);
  return assertions;
}

std::vector<CheckId> unreachable_among(const Graph& graph, const std::vector<CheckId>& assertions,
                                       const Interpretation& invariants, Smt& smt,
                                       const Deadline& deadline) {
  std::set<CheckId> unreachable(assertions.begin(), assertions.end());
  Solver solver(smt, deadline);
  const Regions regions = regions_of(graph, Queries::arrivals, Definitions::dropped);
  for (const Clause& clause : regions.system.clauses) {
    if (!clause.is_query() || !unreachable.contains(clause.check)) continue;
    if (solver.check_with(body_of(clause, invariants)) != Answer::unsat) {
      unreachable.erase(clause.check);
    }
  }
  return {unreachable.begin(), unreachable.end()};
}

}  // namespace polycert
