#include "analyzer/logic/all_models.hpp"

namespace polycert {

namespace {

constexpr int most_squarings = 8;

// On `sat`, `reached` becomes the larger value.
Answer exceeds(Solver& solver, const Expr& term, const Integer& bound, Integer& reached) {
  const Scope scope(solver);
  solver.add(less(Expr::number(bound), term));
  const Answer answer = solver.check();
  if (answer == Answer::sat) reached = solver.value(term);
  return answer;
}

std::optional<Integer> upper_bound(Solver& solver, const Expr& term) {
  if (solver.check() != Answer::sat) return std::nullopt;
  Integer reached = solver.value(term);
  Integer bound = reached;
  Integer stride = 2;
  for (int squarings = 0;; ++squarings) {
    const Answer answer = exceeds(solver, term, bound, reached);
    if (answer == Answer::unsat) break;
    if (answer == Answer::unknown || squarings > most_squarings) return std::nullopt;
    bound = reached + stride;
    stride *= stride;
  }
  while (reached < bound) {
    const Integer middle = floor_div(reached + bound, 2);
    const Answer answer = exceeds(solver, term, middle, reached);
    if (answer == Answer::unknown) break;
    if (answer == Answer::unsat) bound = middle;
  }
  return bound;
}

}  // namespace

std::optional<std::vector<std::vector<bool>>> all_sat(Solver& solver,
                                                      const std::vector<Expr>& atoms,
                                                      std::size_t limit) {
  const Scope scope(solver);
  std::vector<std::vector<bool>> assignments;
  for (Answer answer = solver.check(); answer != Answer::unsat; answer = solver.check()) {
    if (answer == Answer::unknown || assignments.size() == limit) return std::nullopt;
    std::vector<bool>& assignment = assignments.emplace_back();
    std::vector<Expr> differs;
    for (const Expr& atom : atoms) {
      assignment.push_back(solver.value(atom) == 1);
      differs.push_back(assignment.back() ? !atom : atom);
    }
    solver.add(any_of(std::move(differs)));
  }
  return assignments;
}

Interval bounds_in_models(Solver& solver, const Expr& term) {
  if (solver.check() == Answer::unsat) return Interval::empty();
  Interval range;
  range.upper = upper_bound(solver, term);
  if (const auto negated = upper_bound(solver, Expr::fold(Op::negate, {term}))) {
    range.lower = -*negated;
  }
  return range;
}

}  // namespace polycert
