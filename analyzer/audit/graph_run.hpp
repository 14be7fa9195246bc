// Differential testing of the lowering: it repeats a run of the interpreter on the graph, and
// compares the two. They share only the parser.
#pragma once

#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert::audit {

// By Var of the graph; a Boolean is 0 or 1, and an array is 0.
using Valuation = std::vector<Integer>;

struct RecordedRun {
  struct Step {
    std::uint32_t statement;
    std::vector<std::optional<Integer>> scalars;
  };
  w::RunResult result;
  std::vector<Step> steps;
  // Of each input; nothing for one that is among the `forgotten`.
  std::vector<std::optional<w::TermId>> sites;
  // For each `forget` in turn, what the next read of its variable took, or could have taken.
  std::vector<Integer> forgotten;
};

// The run of an expansion stops at a recursive call, past which it need be no run of the source.
RecordedRun record_run(const w::Program& program,
                       const std::function<Integer(const w::InputRequest&)>& input,
                       std::uint64_t step_limit);

class GraphRunner {
 public:
  // Both must outlive it.
  GraphRunner(const w::Program& program, const Graph& graph);

  // Shows `visit` the state before each statement, and at the end. Gives the first difference from
  // the interpreter's run; empty if there is none. It follows the run only as far as the graph is
  // exact: up to floating point, or a long table.
  using Visit = std::function<void(Node, const Valuation&)>;
  std::string follow(const RecordedRun& run, const Visit& visit) const;

 private:
  const w::Program& program_;
  const Graph& graph_;
  std::vector<std::vector<EdgeId>> exits_;
};

}  // namespace polycert::audit
