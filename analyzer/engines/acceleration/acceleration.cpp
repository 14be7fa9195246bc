#include "analyzer/engines/acceleration/acceleration.hpp"

#include "analyzer/ir/linear_expr.hpp"
#include "analyzer/logic/projection.hpp"
#include "analyzer/logic/small_models.hpp"

namespace polycert::search {

namespace {

constexpr std::size_t most_variables = 1'000;

// One round of a cycle.
struct Round {
  Var variables = 0;
  Facts guard;
  Forms before;
  Forms after;
};

void equate(Facts& facts, const Forms& a, const Forms& b) {
  for (std::size_t i = 0; i < a.size(); ++i)
    facts.constraints.push_back(Constraint::equal(a[i], b[i]));
}

Round compose(const ReachedSets& reached, const std::vector<ReachedId>& cycle) {
  Round round;
  for (const ReachedId id : cycle) {
    const Reached& fact = reached.facts[id];
    const Forms own = variables_from(round.variables, fact.cube.model.size());
    add_substituted(round.guard, reached.conditions(fact, fact.main_premise()), own);
    const Forms before = substituted(fact.cube.premises[fact.main_premise()], own);
    if (id == cycle[0]) {
      round.before = before;
    } else {
      equate(round.guard, round.after, before);
    }
    round.after = substituted(fact.cube.head, own);
    round.variables += own.size();
  }
  return round;
}

// What distinguishes two successive rounds that move the predicate's arguments alike.
std::optional<Valuation> find_stride(const Round& round, const Facts& start,
                                     std::vector<Valuation> known_moves, Solver& solver) {
  Forms next = variables_from(0, round.variables);
  std::vector<Expr> changes;
  for (Var var = 0; var < round.variables; ++var) {
    next[var].add_term(round.variables + var, 1);
    changes.push_back(Expr::variable(round.variables + var));
  }
  Facts twice = round.guard;
  add_substituted(twice, start, round.before);
  add_substituted(twice, round.guard, next);
  equate(twice, round.after, substituted(round.before, next));
  Forms moves;
  for (std::size_t i = 0; i < round.after.size(); ++i) {
    const LinearForm& move = moves.emplace_back(round.after[i] - round.before[i]);
    twice.constraints.push_back(Constraint::equal(move, substituted(move, next)));
  }
  const Scope scope(solver);
  solver.add(to_expr(twice));
  known_moves.emplace_back(moves.size());  // Standing still is of no use either.
  for (const Valuation& known : known_moves) {
    Facts same;
    equate(same, moves, {known.begin(), known.end()});
    solver.add(!to_expr(same));
  }
  if (solver.check() != Answer::sat) return std::nullopt;
  // A variable that drifts without need would soon leave the guard.
  if (check_preferring_small(solver, changes, {0, 1}) != Answer::sat) return std::nullopt;
  return solver.values(std::vector<ExprType>(round.variables, Sort::integer), round.variables);
}

Atom atom_of(const Forms& forms, PredicateId id, const Predicate& predicate) {
  Atom atom{id};
  for (const ExprType& sort : predicate.parameters) {
    const Expr value = to_expr(forms[atom.arguments.size()]);
    atom.arguments.push_back(sort == Sort::boolean ? equal(value, Expr::number(1)) : value);
  }
  return atom;
}

}  // namespace

std::optional<AcceleratedLoop> accelerate(const ReachedSets& reached,
                                          const std::vector<ReachedId>& cycle,
                                          std::vector<Valuation>& known_moves, Solver& solver) {
  Round round = compose(reached, cycle);
  const Reached& last = reached.facts[cycle.back()];
  if (round.variables > most_variables) return std::nullopt;
  std::optional<Valuation> stride = find_stride(round, last.region, known_moves, solver);
  if (!stride) return std::nullopt;
  const auto drift = [&](const LinearForm& form) {
    return value_at(form, *stride) - form.constant();
  };
  // The guard is convex, so it holds in every round if it does in the first and the last. The
  // stride keeps its equations and congruences, since it joins two solutions.
  const LinearForm rounds = LinearForm::variable(round.variables);
  for (Constraint& constraint : round.guard.constraints) {
    const Integer change = drift(constraint.form);
    if (change < 0) constraint.form.add_multiple(rounds - 1, change);
  }
  round.guard.constraints.push_back(Constraint::at_least(rounds, 1));
  Valuation& moves = known_moves.emplace_back();
  for (std::size_t i = 0; i < round.after.size(); ++i) {
    const Integer& move = moves.emplace_back(drift(round.before[i]));
    round.guard.constraints.push_back(Constraint::equal(round.after[i], round.before[i] + move));
    round.after[i] = round.before[i] + rounds * move;
  }
  simplify(round.guard);
  const PredicateId id = reached.clause(last.rule).head->predicate;
  const Predicate& predicate = reached.system.predicates[id];
  return AcceleratedLoop{{std::vector<ExprType>(round.variables + 1, Sort::integer),
                          {atom_of(round.before, id, predicate)},
                          to_expr(round.guard),
                          atom_of(round.after, id, predicate)},
                         cycle,
                         std::move(*stride)};
}

}  // namespace polycert::search
