#include "analyzer/engines/acceleration/clause_solver.hpp"

#include "analyzer/ir/linear_expr.hpp"

namespace polycert::search {

namespace {

Expr lies_in(const Atom& atom, const Facts& region) {
  std::vector<Expr> values;
  values.reserve(atom.arguments.size());
  for (const Expr& argument : atom.arguments) values.push_back(as_integer(argument));
  return substitute(to_expr(region), values);
}

}  // namespace

ClauseSolver::ClauseSolver(const Clause& clause, Smt& smt, const Deadline& deadline)
    : clause_(clause), solver_(smt, deadline) {
  solver_.add(clause.constraint);
  begin();
}

void ClauseSolver::begin() {
  solver_.push();
  load_ = 0;
  next_flag_ = clause_.variables.size();
  is_known_.assign(clause_.premises.size(), new_flag());
  if (!is_known_.empty()) solver_.add(!is_known_[0]);
}

void ClauseSolver::forget_all() {
  solver_.pop();
  begin();
}

void ClauseSolver::add_reached(PredicateId predicate, const Facts& region) {
  if (clause_.head && clause_.head->predicate == predicate) exclude(*clause_.head, region);
  for (std::size_t i = 0; i < clause_.premises.size(); ++i) {
    if (clause_.premises[i].predicate != predicate) continue;
    const Expr earlier = std::exchange(is_known_[i], new_flag());
    solver_.add(any_of({!is_known_[i], earlier, lies_in(clause_.premises[i], region)}));
    ++load_;
  }
}

void ClauseSolver::exclude(const Atom& atom, const Facts& region) {
  solver_.add(!lies_in(atom, region));
  ++load_;
}

std::optional<Cube> ClauseSolver::next_cube() {
  if (solver_.check(is_known_) != Answer::sat) return std::nullopt;
  return cube_of(clause_, solver_.values(clause_.variables));
}

}  // namespace polycert::search
