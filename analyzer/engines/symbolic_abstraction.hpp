// Symbolic abstraction: the best value of a domain that covers a formula, and with it the best
// transformers. It follows Reps, Sagiv and Yorsh, "Symbolic implementation of the best
// transformer".
#pragma once

#include "analyzer/engines/forward.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert {

// Covers the values of `vars`, all integers, in the models of `formula`.
//
// It joins one model after another until none is left outside, which gives the best value of a
// domain of finite height. Other domains are cut off: after `models_before_widening` models they
// widen, and then the solver finds the exact bound of each variable, of the sum and difference of
// any two, and of each form that a constraint has had on the way. That is still the best interval
// or octagon. Where the solver gives no answer, only what it has proved is kept.
State best_abstraction(const Expr& formula, const std::vector<Var>& vars, const State& top,
                       Smt& smt, const Deadline& deadline);
constexpr int models_before_widening = 12;

// For Forward::transfer: never less precise than `apply`. It refers to `graph`.
std::function<void(const Command&, State&)> best_transfer(const Graph& graph, const State& top,
                                                          const Deadline& deadline);

}  // namespace polycert
