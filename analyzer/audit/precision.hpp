// Decides whether a domain has a smaller sound value than the one that it computed. It builds the
// best abstraction from below by joining the models of a solver, as in Reps, Sagiv and Yorsh,
// "Symbolic Implementation of the Best Transformer" (2004), and searches for tighter bounds by
// bisection.
#pragma once

#include "analyzer/audit/oracle.hpp"
#include "analyzer/audit/transition.hpp"
#include "analyzer/domains/domain.hpp"

namespace polycert::audit {

struct PrecisionQuestion {
  Transition step;
  State top;
  State result;           // Covers what the step reaches.
  std::vector<Var> vars;  // Those that matter; integers, sorted.
  // The states that there are. Without it, a tighter form of the same set is better too.
  std::optional<Expr> universe;
};

struct Precision {
  std::optional<State> better;
  std::vector<Integer> spurious;  // With a universe: a state, by `vars`, that only `result` has.
  bool is_decided = true;
};

// Exact where ascending chains are finite, and for intervals and octagons. Of a polyhedron, it
// tries the octagonal directions and those of its own faces.
Precision find_better_value(Oracle& oracle, const PrecisionQuestion& question);

// The least value that holds this state.
State abstraction_of(const State& top, std::span<const Var> vars,
                     const std::vector<Integer>& values);

std::vector<Expr> as_expressions(std::span<const Var> vars);

}  // namespace polycert::audit
