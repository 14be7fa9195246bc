#include "analyzer/engines/vacuity.hpp"

#include <set>

#include "analyzer/engines/simulation/random_runs.hpp"
#include "analyzer/ir/instances.hpp"
#include "analyzer/ir/regions.hpp"

namespace polycert {

std::vector<CheckId> missed_by_random_runs(const w::Program& program, const Graph& graph,
                                           std::vector<CheckId> assertions,
                                           const Deadline& deadline) {
  std::vector<std::uint32_t> statement_of(graph.checks.size());
  for (const Command& command : graph.commands) {
    if (command.kind == Command::Kind::check) statement_of[command.index] = command.statement;
  }
  std::vector<bool> is_reached(program.statements.size() + 1);
  const auto is_done = [&] {
    std::erase_if(assertions, [&](CheckId check) { return is_reached[statement_of[check]]; });
    return assertions.empty();
  };
  if (is_done()) return assertions;
  run_randomly(program,
               {.statements = few_statements + 4 * program.statements.size(),
                .on_statement = [&](std::uint32_t statement) { is_reached[statement] = true; },
                .is_done = is_done},
               deadline);
  is_done();
  return assertions;
}

std::vector<CheckId> unreachable_among(const Graph& graph, const std::vector<CheckId>& assertions,
                                       const Interpretation& invariants, Smt& smt,
                                       const Deadline& deadline) {
  std::set<CheckId> unreachable(assertions.begin(), assertions.end());
  Solver solver(smt, deadline);
  const Regions regions = regions_of(graph, Queries::arrivals);
  for (const Clause& clause : regions.system.clauses) {
    if (!clause.is_query() || !unreachable.contains(clause.check)) continue;
    if (solver.check_with(body_of(clause, invariants)) != Answer::unsat) {
      unreachable.erase(clause.check);
    }
  }
  return {unreachable.begin(), unreachable.end()};
}

}  // namespace polycert
