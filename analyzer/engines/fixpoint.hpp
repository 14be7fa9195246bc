// Chaotic iteration in weak topological order, with widening and descending iterations, after
// Bourdoncle, "Efficient chaotic iteration strategies with widenings". It knows nothing of
// commands, so it serves forward and backward analyses of programs and clauses alike.
#pragma once

#include "analyzer/domains/domain.hpp"
#include "analyzer/ir/digraph.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

// One operation of the iteration, for an audit.
struct Operation {
  // An `inclusion` is a loop's test of stability: `result` was found to include `first`.
  enum class Kind : std::uint8_t { flow, join, widening, reduction, meet, inclusion };
  Kind kind;
  std::uint32_t place;  // The edge of a flow, and the node of the others.
  const State& first;
  const State& second;  // The first again, where there is one operand.
  const State& result;
};

struct Iteration {
  int delay = 2;  // Joins at a loop's head before it widens.
  int descents = 2;
  bool uses_thresholds = true;
  std::vector<Integer> thresholds;  // If any, a program's variables widen to these alone.
  std::function<void(const Operation&)> observer;  // Optional.
};

struct Equations {
  Digraph shape;
  State top;
  Node start = 0;
  State initial = top;  // What holds at `start`, which no edge enters.
  // What an edge brings to its target, given the value of each node.
  std::function<State(EdgeId, const std::vector<State>&)> flow;
  std::function<Thresholds(Node)> thresholds = [](Node) { return Thresholds(); };
  // Adds what is known of a node by other means.
  std::function<void(Node, State&)> refine = [](Node, State&) {};
  // Optional: where a loop's head starts, in place of the empty set.
  std::function<State(Node)> seed;
  // The nodes, besides the heads of loops, whose values must be inductive among themselves.
  std::vector<Node> cuts;
};

// Gives `visit` each node's final value, in order. Values are dropped once nothing reads them. On
// OutOfTime, the values given so far stand.
void solve(const Equations& equations, const Iteration& iteration, const Deadline& deadline,
           const std::function<void(Node, const State&)>& visit);

}  // namespace polycert
