#include "analyzer/audit/graph_semantics.hpp"

#include <fmt/format.h>

#include "analyzer/audit/integer_model.hpp"
#include "analyzer/audit/precision.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::audit {

namespace {

Expr without_booleans(const Expr& e) {
  return rewrite(e, [](const Expr& part) {
    const bool is_flag = part.op() == Op::variable && part.sort() == Sort::boolean;
    return is_flag ? equal(Expr::variable(part.var()), Expr::number(1)) : part;
  });
}

// An earlier edge has checked each divisor, though the abstract state may not record that.
Expr divisors_are_not_zero(const Expr& e) { return IntegerModel().passes(e); }

}  // namespace

GraphSemantics::GraphSemantics(const w::Program& program, const Graph& graph)
    : program_(program), graph_(graph), vocabulary_(vocabulary_of(graph)) {
  for (Var var = 0; var < graph.variables.size(); ++var) {
    if (graph.variables[var].role == Variable::Role::temporary) vocabulary_.shown.push_back(var);
  }
}

Expr GraphSemantics::formula(const State& state) const { return without_booleans(state.formula()); }

Expr GraphSemantics::universe(std::span<const Var> vars) const {
  Facts facts = graph_.granted(vars);
  for (const Var var : vars) {
    if (graph_.variables[var].sort != Sort::boolean) continue;
    facts.constraints.push_back(Constraint::at_least(LinearForm::variable(var), 0));
    facts.constraints.push_back(Constraint::at_most(LinearForm::variable(var), 1));
  }
  return to_expr(facts);
}

Transition GraphSemantics::transition(const Command& command, const State& before) const {
  const Expr value = without_booleans(command.value);
  const Expr possible = formula(before) && divisors_are_not_zero(value);
  if (!command.writes()) return {possible && value};
  const Var target = command.target.var();
  if (command.kind == Command::Kind::havoc) {
    return {possible, target, Expr::variable(graph_.variables.size(), command.target.sort())};
  }
  Transition step{possible, target, as_integer(value)};
  // Earlier edges have checked that the value fits its word.
  step.possible = step.possible && step.after(universe({&target, 1}));
  return step;
}

Expr GraphSemantics::failing(const Command& check, const State& before) const {
  return transition({Command::Kind::assume, check.target, !check.value}, before).possible;
}

std::vector<Var> GraphSemantics::scalars_of(const Expr& e) const {
  std::vector<Var> vars = variables_of(e);
  std::erase_if(vars, [&](Var var) {
    return var >= graph_.variables.size() || graph_.variables[var].sort == Sort::array;
  });
  return vars;
}

GraphSemantics::Example GraphSemantics::escape(Oracle& oracle, const Transition& step,
                                               const Expr& claim, Effort effort) const {
  const Expr escapes = step.escapes(claim);
  const std::vector<Var> vars = scalars_of(escapes);
  std::vector<Expr> wanted = as_expressions(vars);
  const bool writes = step.target && step.value.sort() == Sort::integer;
  if (writes) wanted.push_back(step.value);
  const Witness witness = oracle.find(escapes && universe(vars), wanted, effort);
  if (!witness.exists()) return {witness.answer};
  std::string text = text_of(vars, witness.values);
  if (writes) text += ", which becomes " + text_of({&*step.target, 1}, {witness.values.back()});
  return {Answer::sat, text};
}

std::string GraphSemantics::place_of_statement(std::uint32_t index) const {
  if (index >= program_.statements.size()) return "the end";
  const w::Statement& statement = program_.statements[index];
  return fmt::format("line {}, `{}`", statement.at.line, program_.text_of(statement));
}

std::string GraphSemantics::place_of_edge(EdgeId edge) const {
  return place_of_statement(graph_.commands[edge].statement);
}

std::string GraphSemantics::place_of_node(Node node) const {
  if (node <= graph_.finish) return place_of_statement(node);
  const std::vector<EdgeId> edges = graph_.shape.edges_into(node);
  return edges.empty() ? "the start" : place_of_edge(edges[0]);
}

std::string GraphSemantics::text_of(const Command& command) const {
  const std::string value = to_infix(command.value, vocabulary_.names);
  if (!command.writes())
    return (command.kind == Command::Kind::check ? "check " : "assume ") + value;
  return vocabulary_.names(command.target.var()) +
         " := " + (command.kind == Command::Kind::havoc ? "?" : value);
}

std::string GraphSemantics::text_of(const State& state) const {
  return "{ " + state.describe(vocabulary_) + " }";
}

std::string GraphSemantics::text_of(std::span<const Var> vars,
                                    const std::vector<Integer>& values) const {
  std::vector<std::string> names;
  for (const Var var : vars) names.push_back(vocabulary_.names(var));
  return describe_values(names, values);
}

}  // namespace polycert::audit
