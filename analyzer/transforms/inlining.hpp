// Inlining by resolution: fewer predicates for the same question, and the way back for its
// evidence. It is the unfolding of Bjørner, Gurfinkel, McMillan and Rybalchenko, "Horn clause
// solvers for program verification".
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert {

// A clause that stands for a sequence of the original ones.
struct Composite {
  Clause clause;
  std::vector<ClauseId> origins;  // Premises first.
  std::vector<Expr> values;       // Of the origins' variables, one origin after another.
};

class Inlining {
 public:
  // Inlines the predicates that head no loop, where that makes few new clauses.
  Inlining(const ClauseSystem& original, const Deadline& deadline);

  // It has the original's predicates, though some stand in no clause.
  const ClauseSystem& system() const { return system_; }

  // A model of system() to one of the original. `smt` is made if it is needed.
  Interpretation restore(Interpretation model, std::optional<Smt>& smt,
                         const Deadline& deadline) const;
  Derivation restore(Derivation derivation) const;

 private:
  struct Eliminated {
    PredicateId predicate;
    std::vector<Clause> definitions;
    std::vector<Clause> uses;
  };

  void add(Composite composite);
  std::size_t longest_clause_with(PredicateId predicate);  // In original clauses.
  void try_to_eliminate(PredicateId predicate);
  std::vector<std::size_t> living(std::vector<std::size_t>& ids) const;

  ClauseSystem system_;
  std::vector<std::size_t> variable_counts_;  // By original clause.
  std::vector<std::optional<Composite>> composites_;
  std::vector<std::vector<std::size_t>> definitions_;
  std::vector<std::vector<std::size_t>> uses_;
  std::vector<Eliminated> eliminated_;
  std::vector<bool> is_needed_;
};

}  // namespace polycert
