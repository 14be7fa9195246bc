// Adds commands to a graph, one after another.
#pragma once

#include "analyzer/ir/graph.hpp"

namespace polycert::w {

class GraphBuilder {
 public:
  // A variable that lives within one statement.
  Expr temporary();
  // The same for a value that is used many times, unless it is a leaf.
  Expr named(Expr value);

  void assign(const Expr& target, const Expr& value, std::uint32_t site = 0);
  void havoc(const Expr& target, std::uint32_t site, const Expr& definition = {});
  void assume(const Expr& fact);
  // The range has both bounds.
  void confine(const Expr& value, const Interval& range);
  void check(CheckKind kind, Position at, const Expr& holds);

 protected:
  Node fresh() { return nodes_++; }
  Expr declare(Variable variable);
  // An edge from `here_`, which stays.
  void connect(Node to, Command command);
  Graph take_graph();

  Graph graph_;
  Node nodes_ = 0;
  Node here_ = 0;
  std::uint32_t statement_ = 0;

 private:
  void append(Command command);

  std::vector<Edge> edges_;
};

}  // namespace polycert::w
