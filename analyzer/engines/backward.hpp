// Backward analysis, iterated with the forward one: which states lie on a run from the start to a
// goal. Each pass stays within the one before. It follows Cousot and Cousot, "Abstract
// interpretation and application to logic programs".
#pragma once

#include "analyzer/engines/finding.hpp"
#include "analyzer/engines/forward.hpp"

namespace polycert {

// Covers the states from which the command can lead into `state`.
void apply_backward(const Command& command, State& state);

// A value for each node.
using Pass = std::vector<State>;

// For the runs that reach the program's end. `improved` sees the result of each backward pass.
// Throws OutOfTime.
void analyze_ending_runs(const Graph& graph, const Forward& forward, const Deadline& deadline,
                         const std::function<void(const Pass&)>& improved);

// What such a pass says of the initial values, beyond the range of a word.
Expr precondition_of(const Graph& graph, const Pass& pass);

// Publishes a proof for each open check whose failure no run can reach.
void prove_backward(const Graph& graph, const Forward& forward,
                    const std::function<bool(CheckId)>& is_open, const Deadline& deadline,
                    const Publish& publish);

}  // namespace polycert
