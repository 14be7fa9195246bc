#include "analyzer/portfolio/problem.hpp"

#include <algorithm>
#include <cassert>

#include "analyzer/engines/simulation/concretization.hpp"
#include "analyzer/engines/simulation/shrinking.hpp"
#include "analyzer/transforms/cells.hpp"

namespace polycert {

Problem::Problem(const w::Program& program, const Graph& graph, const Settings& settings)
    : settings_(settings), checks_(graph.checks.size()), program_(&program), graph_(&graph) {}

Problem::Problem(const ClauseSystem& clauses, std::size_t checks, const Settings& settings)
    : settings_(settings), checks_(checks), clauses_(&clauses) {}

const w::Program& Problem::program() const {
  assert(is_program());
  return *program_;
}

const Graph& Problem::graph() const {
  assert(is_program());
  return *graph_;
}

const Regions& Problem::regions() const {
  if (!regions_) regions_ = regions_of(graph());
  return *regions_;
}

const ClauseSystem& Problem::clauses() const { return is_program() ? regions().system : *clauses_; }

bool Problem::has_arrays() const {
  if (!is_program()) return has_array_parameters(*clauses_);
  const auto is_array = [&](Var var) { return graph_->variables[var].sort == Sort::array; };
  return std::ranges::any_of(
      graph_->cuts, [&](const Cut& cut) { return std::ranges::any_of(cut.live, is_array); });
}

std::optional<Refutation> Problem::refutation_from(Derivation derivation,
                                                   const Deadline& deadline) const {
  assert(!derivation.steps.empty());
  const CheckId check = clauses().clauses[derivation.steps.back().clause].check;
  if (!is_program()) return Refutation{check, {}, std::move(derivation)};
  std::optional<std::vector<Integer>> inputs =
      inputs_of(*program_, *graph_, regions(), derivation, deadline);
  if (!inputs) return std::nullopt;
  FailingRun run{graph_->checks[check], std::move(*inputs)};
  return Refutation{check, shrink_inputs(*program_, std::move(run), deadline).inputs};
}

Confirm Problem::confirmation() const {
  if (!is_program()) return nullptr;
  return [this](const Derivation& sketch, const Deadline& deadline) {
    return inputs_of(*program_, *graph_, regions(), sketch, deadline).has_value();
  };
}

}  // namespace polycert
