#include "analyzer/frontend/while/graph_builder.hpp"

namespace polycert::w {

Expr GraphBuilder::temporary() {
  const std::string name = "t." + std::to_string(graph_.variables.size());
  return declare({name, Sort::integer, Variable::Role::temporary});
}

Expr GraphBuilder::named(Expr value) {
  if (value.operands().empty()) return value;
  Expr name = temporary();
  assign(name, value);
  return name;
}

void GraphBuilder::assign(const Expr& target, const Expr& value, std::uint32_t site) {
  append({Command::Kind::assign, target, value, site});
}

void GraphBuilder::havoc(const Expr& target, std::uint32_t site, const Expr& definition) {
  append({Command::Kind::havoc, target, definition, site});
}

void GraphBuilder::assume(const Expr& fact) { append({Command::Kind::assume, {}, fact}); }

void GraphBuilder::confine(const Expr& value, const Interval& range) {
  assume(less_equal(Expr::number(*range.lower), value) &&
         less_equal(value, Expr::number(*range.upper)));
}

void GraphBuilder::check(CheckKind kind, Position at, const Expr& holds) {
  const CheckId id = graph_.checks.size();
  graph_.checks.push_back({at, kind});
  append({Command::Kind::check, {}, holds, id});
}

Expr GraphBuilder::declare(Variable variable) {
  graph_.variables.push_back(std::move(variable));
  return graph_.variable(graph_.variables.size() - 1);
}

void GraphBuilder::connect(Node to, Command command) {
  command.statement = statement_;
  edges_.push_back({here_, to});
  graph_.commands.push_back(std::move(command));
}

void GraphBuilder::append(Command command) {
  const Node next = fresh();
  connect(next, std::move(command));
  here_ = next;
}

Graph GraphBuilder::take_graph() {
  graph_.shape = Digraph(nodes_, std::move(edges_));
  return std::move(graph_);
}

}  // namespace polycert::w
