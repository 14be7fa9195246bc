#include "analyzer/portfolio/program_model.hpp"

#include <algorithm>

#include "analyzer/frontend/text/source.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/transforms/expansion.hpp"

namespace polycert {

namespace {

constexpr std::size_t longest_quick_expansion = 5'000;
constexpr std::size_t longest_expansion = 100'000;
// A few seconds' worth.
constexpr std::size_t most_live_nodes = 200'000'000;

}  // namespace

ProgramModel::ProgramModel(const w::Program& source) : source_(&source) {
  if (source.procedures.empty()) {
    graph_ = w::lower(source);
    return;
  }
  expansion_ = expand_calls(source, longest_expansion);
  std::optional<Graph> graph;
  if (expansion_) graph = w::lower_within(*expansion_, most_live_nodes);
  if (graph) {
    graph_ = std::move(*graph);
  } else {
    *this = for_runs(source);
  }
}

ProgramModel ProgramModel::for_runs(const w::Program& source) {
  ProgramModel model;
  model.source_ = &source;
  model.graph_.checks = w::checks_of(source);
  model.can_be_analyzed_ = false;
  return model;
}

void ProgramModel::require_graph() const {
  if (!can_be_analyzed_) throw InputError({}, "with its calls expanded, the program is too large");
}

std::vector<Check> ProgramModel::never_called() const {
  if (!expansion_) return {};
  std::vector<Check> expanded = graph_.checks;
  std::ranges::sort(expanded);
  std::vector<Check> checks = w::checks_of(*source_);
  std::erase_if(checks,
                [&](const Check& check) { return std::ranges::binary_search(expanded, check); });
  return checks;
}

bool is_slow_to_model(const w::Program& source) {
  return !source.procedures.empty() && !expand_calls(source, longest_quick_expansion);
}

}  // namespace polycert
