#include "analyzer/engines/rates.hpp"

#include <map>

#include "analyzer/ir/instances.hpp"
#include "analyzer/ir/linear_expr.hpp"
#include "analyzer/logic/all_models.hpp"

namespace polycert {

namespace {

bool is_round(const Clause& clause) {
  return clause.premises.size() == 1 && clause.premises[0].predicate == clause.head->predicate;
}

// Forms that no round increases, given what a round adds to each parameter.
std::vector<LinearForm> falling_forms(const std::map<Var, Interval>& changes) {
  std::vector<LinearForm> forms;
  for (const auto& [counter, step] : changes) {
    const bool rises = step.lower && *step.lower > 0;
    if (!rises && !(step.upper && *step.upper < 0)) continue;
    const Integer least = rises ? *step.lower : -*step.upper;
    const LinearForm progress = LinearForm::variable(counter, rises ? 1 : -1);
    for (const auto& [var, change] : changes) {
      if (var == counter || change.is_point()) continue;
      const LinearForm scaled = LinearForm::variable(var, least);
      if (change.upper && *change.upper > 0) forms.push_back(scaled - progress * *change.upper);
      if (change.lower && *change.lower < 0) forms.push_back(progress * *change.lower - scaled);
    }
  }
  return forms;
}

class Loop {
 public:
  // `clauses` are all that derive the predicate, with the premises' invariants in their
  // constraints.
  Loop(const Predicate& predicate, std::vector<const Clause*> clauses, Solver& solver)
      : sorts_(predicate.parameters), clauses_(std::move(clauses)), solver_(solver) {}

  Expr invariant() {
    std::vector<Expr> parts;
    for (const LinearForm& form : falling_forms(changes())) {
      const Interval at_entry = values(false, [&](const Clause& entry) {
        return substitute(to_expr(form), entry.head->arguments);
      });
      if (at_entry.upper) parts.push_back(to_expr(Constraint::at_most(form, *at_entry.upper)));
    }
    return all_of(std::move(parts));
  }

 private:
  std::map<Var, Interval> changes() {
    std::map<Var, Interval> found;
    for (Var var = 0; var < sorts_.size(); ++var) {
      if (sorts_[var] != Sort::integer) continue;
      const Interval change = values(true, [&](const Clause& round) {
        return round.head->arguments[var] - round.premises[0].arguments[var];
      });
      if (change.is_empty()) return {};
      found[var] = change;
    }
    return found;
  }

  // Covers a term in all the rounds, or in all the other clauses.
  Interval values(bool in_rounds, const std::function<Expr(const Clause&)>& term) {
    Interval hull = Interval::empty();
    for (const Clause* clause : clauses_) {
      if (is_round(*clause) != in_rounds) continue;
      const Scope scope(solver_);
      solver_.add(clause->constraint);
      hull = hull.join(bounds_in_models(solver_, term(*clause)));
    }
    return hull;
  }

  const std::vector<ExprType>& sorts_;
  const std::vector<const Clause*> clauses_;
  Solver& solver_;
};

}  // namespace

Interpretation bounds_by_rates(const ClauseSystem& system, const Interpretation& known, Smt& smt,
                               const Deadline& deadline) {
  const ClauseSystem strengthened = with_premise_invariants(system, known);
  std::vector<std::vector<const Clause*>> deriving(system.predicates.size());
  for (const Clause& clause : strengthened.clauses) {
    if (clause.head) deriving[clause.head->predicate].push_back(&clause);
  }
  Solver solver(smt, deadline);
  Interpretation invariants(deriving.size());
  for (PredicateId id = 0; id < deriving.size() && !deadline.has_passed(); ++id) {
    invariants[id] = Loop(system.predicates[id], deriving[id], solver).invariant();
  }
  return invariants;
}

}  // namespace polycert
