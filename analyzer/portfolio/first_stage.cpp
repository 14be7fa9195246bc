#include "analyzer/portfolio/first_stage.hpp"

#include <algorithm>

#include "analyzer/domains/cardinal_power.hpp"
#include "analyzer/domains/disjunctive_completion.hpp"
#include "analyzer/engines/notes.hpp"
#include "analyzer/engines/symbolic_abstraction.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

State split_by_data(const Graph& graph, const Settings& settings) {
  State top = settings.top(graph.word);
  if (settings.predicates) {
    const std::vector<Expr> given = given_conditions(graph, settings);
    top = settings.domains.empty() ? predicates_domain(given) : cardinal_power(given, top);
  }
  return settings.disjuncts > 1 ? disjunctive_completion(top, settings.disjuncts) : top;
}

}  // namespace

std::vector<Expr> given_conditions(const Graph& graph, const Settings& settings) {
  if (!settings.predicates) return {};
  std::vector<std::string> names;
  for (const Variable& variable : graph.variables) {
    names.push_back(variable.role == Variable::Role::scalar ? variable.name : "");
  }
  return settings.conditions_over(names);
}

std::vector<std::vector<Expr>> given_conditions(const ClauseSystem& system,
                                                const Settings& settings) {
  std::size_t arity = 0;
  for (const Predicate& predicate : system.predicates) {
    arity = std::max(arity, predicate.parameters.size());
  }
  std::vector<std::string> names;
  for (Var position = 0; position < arity; ++position) names.push_back(parameter_name(position));
  std::vector<Expr> given;
  try {
    given = settings.conditions_over(names);
  } catch (const BadPredicates& error) {
    throw BadPredicates(error.what() + std::string(" (a predicate's parameters are x1, x2, ...)"));
  }
  std::vector<std::vector<Expr>> conditions;
  for (const Predicate& predicate : system.predicates) {
    std::vector<Expr> parameters = variables_with(predicate.parameters);
    for (Expr& parameter : parameters) parameter = as_integer(parameter);
    conditions.emplace_back();
    for (const Expr& condition : given) {
      const std::vector<Var> vars = variables_of(condition);
      if (vars.empty() || vars.back() >= parameters.size()) continue;
      conditions.back().push_back(substitute(condition, parameters));
    }
  }
  return conditions;
}

Forward first_stage(const Graph& graph, const Settings& settings, const Deadline& deadline) {
  Forward forward{split_by_data(graph, settings), settings.iteration};
  if (settings.uses_best_transformer)
    forward.transfer = best_transfer(graph, forward.top, deadline);
  if (settings.partitioning.splits()) {
    forward.top = trace_partitioning(forward.top, settings.partitioning);
    // These rounds only open new partitions.
    forward.iteration.delay += settings.partitioning.iterations + settings.partitioning.branches;
  }
  return forward;
}

Finding run_first_stage(const w::Program& program, const Graph& graph, const Settings& settings,
                        Interpretation known, const Deadline& deadline) {
  NoteTaker taker(program, graph);
  Forward forward = first_stage(graph, settings, deadline);
  forward.known = std::move(known);
  if (settings.takes_notes)
    forward.visit = [&](Node node, const State& state) { taker.see(node, state); };
  ForwardResult result = analyze_forward(graph, forward, deadline);
  Finding finding{.invariants = std::move(result.invariants),
                  .proved = std::move(result.proved),
                  .observations = taker.observations(),
                  .unreachable = std::move(result.unreachable),
                  .is_forward = true};
  if (result.is_coarsened) {
    finding.notes.emplace_back().text =
        "a polyhedron outgrew its budget, and a coarser one stood in";
  }
  return finding;
}

Forward two_way_analysis(const Graph& graph, const Settings& settings) {
  Settings chosen = settings;
  if (!chosen.is_alone()) chosen.domains = {"polyhedra", "grids"};
  return {split_by_data(graph, chosen), settings.iteration};
}

}  // namespace polycert
