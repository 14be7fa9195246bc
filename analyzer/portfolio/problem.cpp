#include "analyzer/portfolio/problem.hpp"

#include <algorithm>
#include <cassert>

#include "analyzer/engines/simulation/concretization.hpp"
#include "analyzer/engines/simulation/shrinking.hpp"
#include "analyzer/transforms/cells.hpp"

namespace polycert {

Problem::Problem(const w::Program& program, const Graph& graph, const Settings& settings)
    : settings_(settings),
      checks_(graph.checks.size()),
      source_(&program),
      program_(&program),
      graph_(&graph) {}

Problem::Problem(const ProgramModel& model, const Settings& settings)
    : Problem(model.program(), model.graph(), settings) {
  can_be_analyzed_ = model.can_be_analyzed();
  source_ = &model.source();
}

Problem::Problem(const ClauseSystem& clauses, std::size_t checks, const Settings& settings)
    : settings_(settings), checks_(checks), clauses_(&clauses) {}

const w::Program& Problem::source() const {
  assert(is_program());
  return *source_;
}

const w::Program& Problem::program() const {
  assert(is_program());
  return *program_;
}

const Graph& Problem::graph() const {
  assert(is_program());
  return *graph_;
}

const Regions& Problem::regions(Definitions definitions) const {
  assert(can_be_analyzed());
  const bool is_exact = definitions == Definitions::kept && has_definitions();
  std::optional<Regions>& regions = is_exact ? exact_regions_ : regions_;
  if (!regions) regions = regions_of(graph(), Queries::failures, definitions);
  return *regions;
}

const ClauseSystem& Problem::clauses(Definitions definitions) const {
  return is_program() ? regions(definitions).system : *clauses_;
}

bool Problem::has_definitions() const {
  return is_program() && std::ranges::any_of(graph_->commands, &Command::has_definition);
}

bool Problem::has_arrays() const {
  if (!is_program()) return has_array_parameters(*clauses_);
  const auto is_array = [&](Var var) { return graph_->variables[var].sort == Sort::array; };
  return std::ranges::any_of(
      graph_->cuts, [&](const Cut& cut) { return std::ranges::any_of(cut.live, is_array); });
}

std::optional<std::vector<Integer>> Problem::inputs_from(const Derivation& derivation,
                                                         const Deadline& deadline) const {
  std::optional<std::vector<Integer>> inputs =
      inputs_of(*program_, *graph_, regions(), derivation, deadline);
  if (!inputs || source_ == program_) return inputs;
  const CheckId check = clauses().clauses[derivation.steps.back().clause].check;
  return confirmed(*source_, {graph_->checks[check], std::move(*inputs)}, deadline);
}

std::optional<Refutation> Problem::refutation_from(Derivation derivation,
                                                   const Deadline& deadline) const {
  assert(!derivation.steps.empty());
  const CheckId check = clauses().clauses[derivation.steps.back().clause].check;
  if (!is_program()) return Refutation{check, {}, std::move(derivation)};
  std::optional<std::vector<Integer>> inputs = inputs_from(derivation, deadline);
  if (!inputs) return std::nullopt;
  FailingRun run{graph_->checks[check], std::move(*inputs)};
  return Refutation{check, shrink_inputs(*source_, std::move(run), deadline).inputs};
}

Confirm Problem::confirmation() const {
  if (!is_program()) return nullptr;
  return [this](const Derivation& sketch, const Deadline& deadline) {
    return inputs_from(sketch, deadline).has_value();
  };
}

}  // namespace polycert
