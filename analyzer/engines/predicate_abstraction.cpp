#include "analyzer/engines/predicate_abstraction.hpp"

#include <map>
#include <set>

#include "analyzer/ir/instances.hpp"
#include "analyzer/logic/all_models.hpp"

namespace polycert {

namespace {

constexpr std::size_t most_valuations = 1024;

// For each condition: true, false, or either.
using Trivector = std::vector<std::optional<bool>>;

// Joins the vectors that differ in one condition only.
std::set<Trivector> merged(std::set<Trivector> vectors, std::size_t width) {
  for (std::size_t i = 0; i < width; ++i) {
    std::set<Trivector> next;
    for (Trivector vector : vectors) {
      Trivector twin = vector;
      if (vector[i]) twin[i] = !*vector[i];
      if (vectors.contains(twin)) vector[i].reset();
      next.insert(std::move(vector));
    }
    vectors = std::move(next);
  }
  return vectors;
}

class Abstraction {
 public:
  Abstraction(const std::vector<Expr>& conditions, bool is_cartesian)
      : conditions_(conditions), is_cartesian_(is_cartesian) {}

  Expr formula() const {
    std::vector<Expr> cases;
    for (const Trivector& vector : merged(vectors_, conditions_.size())) {
      std::vector<Expr> literals;
      for (std::size_t i = 0; i < vector.size(); ++i) {
        if (vector[i]) literals.push_back(*vector[i] ? conditions_[i] : !conditions_[i]);
      }
      cases.push_back(all_of(std::move(literals)));
    }
    return any_of(std::move(cases));
  }

  // Grows until it covers `arguments` in every model; false if it did already.
  bool cover(Solver& solver, const std::vector<Expr>& arguments) {
    std::vector<Expr> atoms;
    atoms.reserve(conditions_.size());
    for (const Expr& condition : conditions_) atoms.push_back(substitute(condition, arguments));
    const std::set<Trivector> before = vectors_;
    solver.add(!substitute(formula(), arguments));
    if (!is_cartesian_) {
      if (const auto valuations = all_sat(solver, atoms, most_valuations - vectors_.size())) {
        for (const std::vector<bool>& valuation : *valuations) {
          vectors_.emplace(valuation.begin(), valuation.end());
        }
        return vectors_ != before;
      }
      is_cartesian_ = true;
    }
    for (Answer answer = solver.check(); answer != Answer::unsat; answer = solver.check()) {
      Trivector common(atoms.size());
      for (std::size_t i = 0; answer == Answer::sat && i < atoms.size(); ++i) {
        common[i] = solver.value(atoms[i]) == 1;
        if (std::ranges::any_of(vectors_,
                                [&](const Trivector& vector) { return vector[i] != common[i]; })) {
          common[i].reset();
        }
      }
      vectors_ = {common};
      if (formula().is_true()) break;
      solver.add(!substitute(formula(), arguments));
    }
    return vectors_ != before;
  }

 private:
  const std::vector<Expr>& conditions_;
  bool is_cartesian_;
  std::set<Trivector> vectors_;
};

std::vector<CheckId> checks_proved_by(const ClauseSystem& system, const Interpretation& invariants,
                                      Smt& smt, const Deadline& deadline) {
  std::map<CheckId, bool> is_excluded;
  Solver solver(smt, deadline);
  for (const Clause& clause : system.clauses) {
    if (!clause.is_query()) continue;
    bool& all = is_excluded.try_emplace(clause.check, true).first->second;
    all = all && solver.check_with(body_of(clause, invariants)) == Answer::unsat;
  }
  std::vector<CheckId> proved;
  for (const auto& [check, all] : is_excluded) {
    if (all) proved.push_back(check);
  }
  return proved;
}

}  // namespace

Finding abstract_by_predicates(const ClauseSystem& system, const Conditions& conditions,
                               bool is_cartesian, Smt& smt, const Deadline& deadline) {
  std::vector<Abstraction> values;
  for (const std::vector<Expr>& own : conditions) values.emplace_back(own, is_cartesian);
  Interpretation invariants(values.size(), Expr::truth(false));
  std::vector<std::vector<ClauseId>> uses(values.size());
  std::set<ClauseId> pending;
  for (ClauseId id = 0; id < system.clauses.size(); ++id) {
    if (system.clauses[id].is_query()) continue;
    if (system.clauses[id].premises.empty()) pending.insert(id);
    for (const Atom& premise : system.clauses[id].premises) uses[premise.predicate].push_back(id);
  }
  Solver solver(smt, deadline);
  while (!pending.empty()) {
    const Clause& clause = system.clauses[pending.extract(pending.begin()).value()];
    const PredicateId head = clause.head->predicate;
    if (invariants[head].is_true()) continue;
    const Scope scope(solver);
    solver.add(body_of(clause, invariants));
    if (!values[head].cover(solver, clause.head->arguments)) continue;
    invariants[head] = values[head].formula();
    pending.insert(uses[head].begin(), uses[head].end());
  }
  std::vector<CheckId> proved = checks_proved_by(system, invariants, smt, deadline);
  return {std::move(invariants), std::move(proved)};
}

}  // namespace polycert
