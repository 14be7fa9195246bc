// Exactly the facts that clauses derive in one step.
#pragma once

#include <memory>

#include "analyzer/engine/solver.hpp"
#include "analyzer/ir/clauses.hpp"

namespace polycert {

class Images {
 public:
  explicit Images(const Deadline& deadline) : deadline_(deadline) {}

  // Over the parameters of the clauses' common head, given what holds of their premises. It has
  // quantifiers only where they are hard to eliminate.
  Expr of(const std::vector<Clause>& clauses, const Interpretation& model);

 private:
  std::optional<Expr> enumerated(const Clause& clause, const Expr& covered);
  Expr quantified(const Clause& clause);

  Deadline deadline_;
  std::unique_ptr<Smt> smt_;  // Made on demand.
  Var next_bound_ = bound_variables + (Var{1} << 20);
};

}  // namespace polycert
