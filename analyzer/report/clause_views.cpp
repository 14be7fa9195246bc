#include "analyzer/report/clause_views.hpp"

#include "analyzer/ir/evaluate.hpp"
#include "analyzer/ir/infix.hpp"

namespace polycert {

namespace {

std::string applied(const std::string& name, const std::vector<std::string>& arguments) {
  std::string text = name;
  for (const std::string& argument : arguments) {
    text += (&argument == &arguments.front() ? "(" : ", ") + argument;
  }
  return arguments.empty() ? text : text + ")";
}

std::string fact(const ClauseSystem& system, const Atom& atom, Evaluator& evaluator) {
  std::vector<std::string> values;
  for (const Expr& argument : atom.arguments) {
    const std::optional<Integer> value = evaluator.value(argument);
    if (argument.sort() == Sort::boolean) {
      values.emplace_back(value == Integer(1) ? "true" : "false");
    } else {
      values.push_back(value ? value->str() : "?");
    }
  }
  return applied(system.predicates[atom.predicate].name, values);
}

}  // namespace

std::vector<Invariant> describe_model(const ClauseSystem& system, const Interpretation& model) {
  const Names names = [](Var var) {
    return var < bound_variables ? parameter_name(var)
                                 : "k" + std::to_string((var - bound_variables) % (1 << 20));
  };
  std::vector<Invariant> described;
  for (PredicateId id = 0; id < model.size(); ++id) {
    std::vector<std::string> parameters;
    for (Var i = 0; i < system.predicates[id].parameters.size(); ++i)
      parameters.push_back(names(i));
    described.push_back(
        {applied(system.predicates[id].name, parameters), {}, to_infix(model[id], names)});
  }
  return described;
}

std::vector<Point> points_of(const std::vector<Invariant>& model) {
  std::vector<Point> points;
  points.reserve(model.size());
  for (const Invariant& invariant : model) {
    points.push_back({.statement = invariant.name + " := " + invariant.text});
  }
  return points;
}

Counterexample describe_derivation(const horn::Problem& problem, const Derivation& derivation) {
  const ClauseSystem& system = problem.system;
  Counterexample result{.step_count = derivation.steps.size()};
  const std::size_t kept = std::min(derivation.steps.size(), Counterexample::most_steps);
  for (const Derivation::Step& step : std::span(derivation.steps).last(kept)) {
    const Clause& clause = system.clauses[step.clause];
    Evaluator evaluator(step.values);
    std::string text = clause.head ? fact(system, *clause.head, evaluator) : "false";
    for (const Atom& premise : clause.premises) {
      text += (&premise == &clause.premises.front() ? " from " : ", ") +
              fact(system, premise, evaluator);
    }
    result.steps.push_back({problem.positions[step.clause], std::move(text)});
  }
  return result;
}

}  // namespace polycert
