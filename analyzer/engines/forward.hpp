// The forward analysis of a program, in any domain: an invariant for each node, as the fixpoint of
// its commands' transformers. It follows Cousot and Cousot, "Abstract interpretation: a unified
// lattice model for static analysis of programs by construction or approximation of fixpoints".
#pragma once

#include "analyzer/engines/fixpoint.hpp"
#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert {

// The domain's own transformer. The contents of arrays are ignored.
void apply(const Graph& graph, const Command& command, State& state);

struct Forward {
  State top;
  Iteration iteration;
  bool keeps_dead_variables = false;
  // Optional: stands in for `apply`.
  std::function<void(const Command&, State&)> transfer;
  // Optional: inductive invariants to start from.
  Interpretation known;
  // Optional: follows only some of the runs. The result then has no invariants and no proofs.
  std::function<void(Node, State&)> restrict;
  // Optional: sees each node's final value.
  std::function<void(Node, const State&)> visit;
};

struct ForwardResult {
  Interpretation invariants;  // By cut, over its live variables; inductive.
  std::vector<CheckId> proved;
  bool is_coarsened = false;
  std::vector<CheckId> unreachable;  // Assertions that no run reaches.
};

// At the deadline, the cuts that were not finished have the invariant `true`.
ForwardResult analyze_forward(const Graph& graph, const Forward& forward, const Deadline& deadline);

// Between a formula over the graph's variables, all live at the cut, and one over its parameters.
Expr to_parameters(const Graph& graph, const Cut& cut, const Expr& formula);
Expr to_variables(const Graph& graph, const Cut& cut, const Expr& invariant);

}  // namespace polycert
