// A program as the stages see it: its source for runs, and the graph of its expansion for proofs.
#pragma once

#include "analyzer/frontend/while/program.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert {

// It refers to the source.
class ProgramModel {
 public:
  explicit ProgramModel(const w::Program& source);
  // As if the source were too large to analyze.
  static ProgramModel for_runs(const w::Program& source);

  // If not, the graph has nothing but the source's checks.
  bool can_be_analyzed() const { return can_be_analyzed_; }
  // Throws InputError unless it can.
  void require_graph() const;

  const w::Program& source() const { return *source_; }
  // The expansion, if there is one; otherwise the source.
  const w::Program& program() const { return expansion_ ? *expansion_ : *source_; }
  const Graph& graph() const { return graph_; }
  // The checks of procedures that have no expansion.
  std::vector<Check> never_called() const;

 private:
  ProgramModel() = default;

  const w::Program* source_ = nullptr;
  std::optional<w::Program> expansion_;
  Graph graph_;
  bool can_be_analyzed_ = true;
};

// Whether its graph would keep a run waiting.
bool is_slow_to_model(const w::Program& source);

}  // namespace polycert
