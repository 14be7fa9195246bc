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

constexpr std::size_t few_cubes = 24;
constexpr std::size_t most_cubes = 400;

bool has_cubes(const Clause& clause) {
  return !has_quantifier(clause.constraint) && linearized(clause).products.empty();
}

// A clause without premises that derives the facts of `predicate` which would violate `use`.
// Nothing if it takes two of them.
std::optional<Clause> violations_of(Clause use, PredicateId predicate,
                                    const Interpretation& model) {
  if (std::ranges::count(use.premises, predicate, &Atom::predicate) != 1) return std::nullopt;
  const auto premise = std::ranges::find(use.premises, predicate, &Atom::predicate);
  const std::optional<Atom> head = std::exchange(use.head, *premise);
  use.premises.erase(premise);
  use.constraint = body_of(use, model);
  use.premises.clear();
  if (head) use.constraint = use.constraint && !substitute(model[head->predicate], head->arguments);
  return use;
}

// Few of the cube's literals that the solver's formula still contradicts.
std::optional<Expr> contradicted_part(const Expr& cube, Solver& solver) {
  std::vector<Expr> literals;
  for (const Expr& literal : conjuncts_of(cube)) {
    if (literal.op() == Op::equal && literal[0].sort() == Sort::integer) {
      literals.push_back(less_equal(literal[0], literal[1]));
      literals.push_back(less_equal(literal[1], literal[0]));
    } else {
      literals.push_back(literal);
    }
  }
  const auto shrinks_to = [&](const std::vector<Expr>& trial) {
    if (solver.check(trial) != Answer::unsat) return false;
    std::vector<Expr> core;
    for (const std::size_t place : solver.core()) core.push_back(trial[place]);
    literals = std::move(core);
    return true;
  };
  if (!shrinks_to(literals)) return std::nullopt;
  for (std::size_t needed = 0; needed < literals.size();) {
    std::vector<Expr> trial = literals;
    trial.erase(trial.begin() + needed);
    if (!shrinks_to(trial)) ++needed;
  }
  return all_of(std::move(literals));
}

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

Expr Images::of(const std::vector<Clause>& definitions, const std::vector<Clause>& uses,
                const Interpretation& model) {
  std::vector<Expr> cases;
  std::size_t limit = few_cubes;
  for (Clause clause : definitions) {
    clause.constraint = body_of(clause, model);
    clause.premises.clear();
    if (clause.constraint.is_false()) continue;
    const Clause plain = on_parameters(clause);
    const std::vector<Expr>& arguments = plain.head->arguments;
    const bool has_no_locals = plain.variables.size() == arguments.size() &&
                               std::ranges::none_of(arguments, &Expr::is_constant);
    if (has_no_locals) {
      cases.push_back(plain.constraint);
      continue;
    }
    std::optional<Expr> cubes = enumerated(clause, any_of(cases), limit);
    if (!cubes && limit == few_cubes && has_cubes(clause)) {
      if (const std::optional<Expr> between = interpolant(definitions, uses, model))
        return *between;
      limit = most_cubes;
      cubes = enumerated(clause, any_of(cases), limit);
    }
    cases.push_back(cubes ? *cubes : quantified(plain));
  }
  return any_of(std::move(cases));
}

std::optional<Expr> Images::enumerated(const Clause& clause, const Expr& covered, std::size_t limit,
                                       const Generalize& generalize) {
  if (!has_cubes(clause)) return std::nullopt;
  if (!smt_) smt_.emplace();
  const std::vector<Expr>& arguments = clause.head->arguments;
  Solver solver(*smt_, deadline_);
  solver.add(clause.constraint);
  if (!has_quantifier(covered)) solver.add(!substitute(covered, arguments));
  std::vector<Expr> cubes;
  for (Answer answer = solver.check(); answer != Answer::unsat; answer = solver.check()) {
    if (answer == Answer::unknown || cubes.size() == limit) return std::nullopt;
    Clause general = clause;
    Valuation point = solver.values(clause.variables);
    // A Boolean that is just passed on need not be split on.
    for (Expr& argument : general.head->arguments) {
      if (argument.op() == Op::variable) argument = Expr::variable(argument.var());
    }
    const Cube cube = cube_of(general, point).value();
    std::optional<Expr> image =
        with_sorts(to_expr(image_around(cube.guard, cube.head, cube.model)),
                   [&](Var position) { return arguments[position].sort(); });
    if (generalize) image = generalize(*image);
    if (!image) return std::nullopt;
    cubes.push_back(*image);
    solver.add(!substitute(cubes.back(), arguments));
  }
  return any_of(std::move(cubes));
}

std::optional<Expr> Images::interpolant(const std::vector<Clause>& definitions,
                                        const std::vector<Clause>& uses,
                                        const Interpretation& model) {
  const Atom& head = *definitions.front().head;
  std::vector<Expr> ways;
  for (const Clause& clause : shifted(definitions, head.arguments.size())) {
    ways.push_back(body_of(clause, model) && arguments_are(*clause.head, 0));
    if (has_quantifier(ways.back())) return std::nullopt;
  }
  if (!smt_) smt_.emplace();
  Solver derived(*smt_, deadline_);
  derived.add(any_of(std::move(ways)));
  std::vector<Expr> blocked;
  for (const Clause& use : uses) {
    const std::optional<Clause> violations = violations_of(use, head.predicate, model);
    if (!violations) return std::nullopt;
    const std::optional<Expr> cubes =
        enumerated(*violations, any_of(blocked), most_cubes,
                   [&](const Expr& cube) { return contradicted_part(cube, derived); });
    if (!cubes) return std::nullopt;
    blocked.push_back(*cubes);
  }
  return !any_of(std::move(blocked));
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
