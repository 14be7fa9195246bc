// The strongest postcondition of clauses: exactly the facts that they derive in one step.
// Quantifiers are eliminated one model at a time, as in Monniaux, "Quantifier elimination by lazy
// model enumeration".
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert {

class Images {
 public:
  // `smt` is made if it is needed.
  Images(std::optional<Smt>& smt, const Deadline& deadline) : smt_(smt), deadline_(deadline) {}

  // Over the parameters of the clauses' common head, given what holds of their premises. It has
  // quantifiers only where they are hard to eliminate.
  Expr of(const std::vector<Clause>& clauses, const Interpretation& model);

 private:
  std::optional<Expr> enumerated(const Clause& clause, const Expr& covered);
  Expr quantified(const Clause& clause);

  std::optional<Smt>& smt_;
  Deadline deadline_;
  Var next_bound_ = bound_variables + (Var{1} << 20);
};

}  // namespace polycert
