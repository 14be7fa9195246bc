#include "analyzer/transforms/image.hpp"

#include <algorithm>

#include "analyzer/ir/inspect.hpp"
#include "analyzer/ir/instances.hpp"
#include "analyzer/ir/linear_expr.hpp"
#include "analyzer/logic/projection.hpp"
#include "analyzer/transforms/definitions.hpp"
#include "analyzer/transforms/linearization.hpp"

namespace polycert {

namespace {

constexpr std::size_t most_cubes = 400;

// The clause as a formula whose first variables are its head's parameters, each local that equals
// one of them replaced by it.
Clause on_parameters(Clause clause) {
  const Var arity = clause.head->arguments.size();
  rewrite(clause, [&](const Expr& e) {
    const bool is_free = e.op() == Op::variable && e.var() < bound_variables;
    return is_free ? Expr::variable(e.var() + arity, e.type()) : e;
  });
  std::vector<Expr> parameters;
  std::vector<Expr> parts;
  for (const Expr& argument : clause.head->arguments) {
    clause.variables.insert(clause.variables.begin() + parameters.size(), argument.type());
    parameters.push_back(Expr::variable(parameters.size(), argument.type()));
    parts.push_back(equal(argument, parameters.back()));
  }
  parts.push_back(clause.constraint);
  clause.constraint = all_of(std::move(parts));
  // As the arguments of a premise they are kept, and numbered first.
  clause.head->arguments = parameters;
  clause.premises = {*clause.head};
  std::vector<Expr> none;
  return has_quantifier(clause.constraint) ? clause : without_definitions(std::move(clause), none);
}

}  // namespace

Expr Images::of(const std::vector<Clause>& clauses, const Interpretation& model) {
  std::vector<Expr> cases;
  for (Clause clause : clauses) {
    clause.constraint = body_of(clause, model);
    clause.premises.clear();
    if (clause.constraint.is_false()) continue;
    const Clause plain = on_parameters(clause);
    const std::vector<Expr>& arguments = plain.head->arguments;
    const bool has_no_locals = plain.variables.size() == arguments.size() &&
                               std::ranges::none_of(arguments, &Expr::is_constant);
    if (has_no_locals) {
      cases.push_back(plain.constraint);
    } else if (const std::optional<Expr> cubes = enumerated(clause, any_of(cases))) {
      cases.push_back(*cubes);
    } else {
      cases.push_back(quantified(plain));
    }
  }
  return any_of(std::move(cases));
}

std::optional<Expr> Images::enumerated(const Clause& clause, const Expr& covered) {
  if (has_quantifier(clause.constraint) || !linearized(clause).products.empty())
    return std::nullopt;
  if (!smt_) smt_.emplace();
  const std::vector<Expr>& arguments = clause.head->arguments;
  Solver solver(*smt_, deadline_);
  solver.add(clause.constraint);
  if (!has_quantifier(covered)) solver.add(!substitute(covered, arguments));
  std::vector<Expr> cubes;
  for (Answer answer = solver.check(); answer != Answer::unsat; answer = solver.check()) {
    if (answer == Answer::unknown || cubes.size() == most_cubes) return std::nullopt;
    Clause general = clause;
    Valuation point = solver.values(clause.variables);
    // A Boolean that is just passed on need not be split on.
    for (Expr& argument : general.head->arguments) {
      if (argument.op() == Op::variable) argument = Expr::variable(argument.var());
    }
    const Cube cube = cube_of(general, point).value();
    cubes.push_back(with_sorts(to_expr(image_around(cube.guard, cube.head, cube.model)),
                               [&](Var position) { return arguments[position].sort(); }));
    solver.add(!substitute(cubes.back(), arguments));
  }
  return any_of(std::move(cubes));
}

Expr Images::quantified(const Clause& clause) {
  std::vector<std::optional<Expr>> renamed(clause.variables.size());
  std::vector<Expr> parts;
  for (Var position = 0; position < clause.head->arguments.size(); ++position) {
    const Expr& argument = clause.head->arguments[position];
    const Expr parameter = Expr::variable(position, argument.type());
    if (argument.is_constant()) {
      parts.push_back(equal(parameter, argument));
    } else {
      renamed[argument.var()] = parameter;
    }
  }
  std::vector<Expr> values;
  std::vector<Expr> operands;
  for (Var var = 0; var < renamed.size(); ++var) {
    if (!renamed[var]) operands.push_back(Expr::variable(next_bound_++, clause.variables[var]));
    values.push_back(renamed[var] ? *renamed[var] : operands.back());
  }
  operands.push_back(substitute(clause.constraint, values));
  parts.push_back(Expr::fold(Op::exists, std::move(operands)));
  return all_of(std::move(parts));
}

}  // namespace polycert
