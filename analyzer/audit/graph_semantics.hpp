// A program's commands and states as formulas, and as text. As in the domains, a Boolean variable
// is an integer that is 0 or 1.
#pragma once

#include "analyzer/audit/oracle.hpp"
#include "analyzer/audit/transition.hpp"
#include "analyzer/engines/vocabulary.hpp"
#include "analyzer/frontend/while/program.hpp"

namespace polycert::audit {

class GraphSemantics {
 public:
  // Both must outlive it.
  GraphSemantics(const w::Program& program, const Graph& graph);

  const Graph& graph() const { return graph_; }
  Expr formula(const State& state) const;
  // What holds of these variables in every run: the ranges of words, lengths and flags.
  Expr universe(std::span<const Var> vars) const;
  Transition transition(const Command& command, const State& before) const;
  // The states of `before` that fail a check.
  Expr failing(const Command& check, const State& before) const;
  // Those of `e` that are integers of the graph.
  std::vector<Var> scalars_of(const Expr& e) const;

  struct Example {
    Answer answer;
    std::string text;  // After `sat`: a state, and what it becomes.
  };
  // A state in the universe from which `step` leads out of `claim`.
  Example escape(Oracle& oracle, const Transition& step, const Expr& claim, Effort effort) const;

  // "line 3, `x := x + 1`".
  std::string place_of_edge(EdgeId edge) const;
  std::string place_of_node(Node node) const;
  std::string text_of(const Command& command) const;
  std::string text_of(const State& state) const;
  std::string text_of(std::span<const Var> vars, const std::vector<Integer>& values) const;

 private:
  std::string place_of_statement(std::uint32_t index) const;

  const w::Program& program_;
  const Graph& graph_;
  Vocabulary vocabulary_;
};

}  // namespace polycert::audit
