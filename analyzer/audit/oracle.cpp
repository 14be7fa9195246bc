#include "analyzer/audit/oracle.hpp"

#include "analyzer/audit/incremental_linearization.hpp"
#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/evaluate.hpp"
#include "analyzer/ir/inspect.hpp"

namespace polycert::audit {

namespace {

constexpr double seconds_of_first_try = 0.1;
constexpr double seconds_of_full_effort = 10;
constexpr int most_refinements = 60;

// `roots` is the formula, then the wanted expressions.
Witness read_model(Solver& solver, const std::vector<Expr>& roots) {
  Witness witness{Answer::sat};
  for (std::size_t i = 1; i < roots.size(); ++i) witness.values.push_back(solver.value(roots[i]));
  return witness;
}

// Tries the points around the origin. They are quicker than a query, and read better.
std::optional<Witness> find_small(const std::vector<Expr>& roots, const std::vector<Var>& vars) {
  constexpr std::array<std::int64_t, 7> small{0, 1, -1, 2, -2, 3, -3};
  if (vars.size() > 3 || (!vars.empty() && vars.back() >= bound_variables)) return std::nullopt;
  const std::size_t width = vars.size() == 3 ? 3 : small.size();
  std::size_t points = 1;
  for (std::size_t i = 0; i < vars.size(); ++i) points *= width;
  std::vector<Integer> values(vars.empty() ? 0 : vars.back() + 1);
  for (std::size_t point = 0; point < points; ++point) {
    std::size_t digits = point;
    for (const Var var : vars) values[var] = small[std::exchange(digits, digits / width) % width];
    Evaluator evaluator(values);
    if (!evaluator.holds(roots[0])) continue;
    Witness witness{Answer::sat};
    for (std::size_t i = 1; i < roots.size(); ++i) {
      if (const auto value = evaluator.value(roots[i])) witness.values.push_back(*value);
    }
    if (witness.values.size() + 1 == roots.size()) return witness;
  }
  return std::nullopt;
}

}  // namespace

Witness Oracle::find(const Expr& formula, const std::vector<Expr>& wanted, Effort effort) {
  deadline_.enforce();
  if (formula.is_false()) return {Answer::unsat};
  std::vector<Expr> roots{formula};
  roots.insert(roots.end(), wanted.begin(), wanted.end());
  const std::vector<Var> vars = variables_of(formula_with(roots));
  if (std::optional<Witness> small = find_small(roots, vars)) return std::move(*small);
  const bool has_quantifier = !vars.empty() && vars.back() >= bound_variables;
  const double most_seconds =
      effort == Effort::full ? seconds_of_full_effort : seconds_of_first_try;
  // Z3's integer search can diverge, and a restart often succeeds at once.
  for (double seconds = seconds_of_first_try; seconds <= most_seconds; seconds *= 3) {
    if (!has_quantifier) {
      if (!solver_) solver_ = std::make_unique<Solver>(smt_, deadline_);
      Witness witness = find_by_lemmas(roots, deadline_.within(seconds));
      if (witness.answer != Answer::unknown) return witness;
      solver_.reset();
    }
    Solver solver(smt_, deadline_.within(seconds), Solver::Kind::full);
    solver.add(formula);
    const Answer answer = solver.check();
    if (answer == Answer::sat) return read_model(solver, roots);
    if (answer == Answer::unsat) return {answer};
  }
  return {};
}

Witness Oracle::find_by_lemmas(const std::vector<Expr>& roots, const Deadline& deadline) {
  Solver& solver = *solver_;
  solver.set_deadline(deadline);
  const IncrementalLinearization linear(roots);
  const Scope scope(solver);
  solver.add(linear.roots()[0] && linear.definitions());
  for (int round = 0; round < most_refinements; ++round) {
    if (const Answer answer = solver.check(); answer != Answer::sat) return {answer};
    const IncrementalLinearization::Refinement refinement = linear.refine(solver, round % 2 == 1);
    if (refinement.lemmas.empty()) return read_model(solver, linear.roots());
    solver.add(all_of(refinement.lemmas));
    if (round == 0) continue;
    const Scope attempt(solver);
    solver.add(refinement.pinned);
    if (solver.check() == Answer::sat) return read_model(solver, linear.roots());
  }
  return {};
}

}  // namespace polycert::audit
