#include "analyzer/logic/pruning.hpp"

#include <algorithm>
#include <set>

#include "analyzer/ir/instances.hpp"
#include "analyzer/logic/tidying.hpp"

namespace polycert {

namespace {

constexpr std::size_t most_conjuncts = 200;
constexpr double most_seconds = 0.5;

// Starts with no conjunct, and takes in those of each unsatisfiable core until all clauses hold.
class Pruner {
 public:
  explicit Pruner(const Interpretation& invariants) : switches_of_(invariants.size()) {
    for (PredicateId id = 0; id < invariants.size(); ++id) {
      switched_.push_back(with_switches(invariants[id], id));
    }
  }

  bool is_worthwhile() const { return is_kept_.size() <= most_conjuncts; }

  std::optional<Interpretation> run(const ClauseSystem& system, const std::vector<CheckId>& proved,
                                    Solver& solver) {
    std::set<ClauseId> pending;
    std::vector<std::vector<ClauseId>> deriving(switched_.size());
    for (ClauseId id = 0; id < system.clauses.size(); ++id) {
      const Clause& clause = system.clauses[id];
      if (clause.head) deriving[clause.head->predicate].push_back(id);
      if (clause.head || std::ranges::binary_search(proved, clause.check)) pending.insert(id);
    }
    while (!pending.empty()) {
      const Clause& clause = system.clauses[pending.extract(--pending.end()).value()];
      const Expr goal = clause.head
                            ? substitute(kept(clause.head->predicate), clause.head->arguments)
                            : Expr::truth(false);
      if (goal.is_true()) continue;
      const std::optional<std::vector<std::size_t>> needed = needed_for(clause, goal, solver);
      if (!needed) return std::nullopt;
      for (const std::size_t index : *needed) {
        is_kept_[index] = true;
        pending.insert(deriving[owners_[index]].begin(), deriving[owners_[index]].end());
      }
    }
    Interpretation result;
    for (PredicateId id = 0; id < switched_.size(); ++id) result.push_back(tidied(kept(id)));
    return result;
  }

 private:
  static constexpr Var first_switch = Var{1} << 30;
  static Expr switch_of(std::size_t index) {
    return Expr::variable(first_switch + index, Sort::boolean);
  }

  Expr with_switches(const Expr& e, PredicateId owner) {
    if (e.is_true() || !is_worthwhile()) return e;
    if (e.op() == Op::conjunction || e.op() == Op::disjunction) {
      std::vector<Expr> operands;
      for (const Expr& operand : e.operands()) operands.push_back(with_switches(operand, owner));
      return Expr::make(e.op(), std::move(operands));
    }
    switches_of_[owner].push_back(is_kept_.size());
    owners_.push_back(owner);
    is_kept_.push_back(false);
    return !switch_of(is_kept_.size() - 1) || e;
  }

  Expr kept(PredicateId id) const {
    return rewrite(switched_[id], [&](const Expr& e) {
      const bool is_switch = e.op() == Op::variable && e.var() >= first_switch;
      return is_switch ? Expr::truth(is_kept_[e.var() - first_switch]) : e;
    });
  }

  // The conjuncts that the clause needs besides those kept; nothing without an answer.
  std::optional<std::vector<std::size_t>> needed_for(const Clause& clause, const Expr& goal,
                                                     Solver& solver) const {
    const Scope scope(solver);
    solver.add(body_of(clause, switched_) && !goal);
    std::set<std::size_t> spare;
    for (const Atom& premise : clause.premises) {
      for (const std::size_t index : switches_of_[premise.predicate]) {
        is_kept_[index] ? solver.add(switch_of(index)) : void(spare.insert(index));
      }
    }
    if (solver.check() == Answer::unsat) return std::vector<std::size_t>();
    const std::vector<std::size_t> candidates(spare.begin(), spare.end());
    std::vector<Expr> assumptions;
    assumptions.reserve(candidates.size());
    for (const std::size_t index : candidates) assumptions.push_back(switch_of(index));
    if (solver.check(assumptions) != Answer::unsat) return std::nullopt;
    std::vector<std::size_t> needed = solver.core();
    for (std::size_t& place : needed) place = candidates[place];
    return needed;
  }

  Interpretation switched_;  // Each conjunct holds only where its switch is on.
  std::vector<std::vector<std::size_t>> switches_of_;
  std::vector<PredicateId> owners_;
  std::vector<bool> is_kept_;
};

}  // namespace

Interpretation pruned(const ClauseSystem& system, const Interpretation& invariants,
                      const std::vector<CheckId>& proved, Smt& smt, const Deadline& deadline) {
  Pruner pruner(invariants);
  if (!pruner.is_worthwhile()) return invariants;
  Solver solver(smt, deadline.within(most_seconds));
  return pruner.run(system, proved, solver).value_or(invariants);
}

}  // namespace polycert
