// The strongest postcondition of clauses: exactly the facts that they derive in one step.
// Quantifiers are eliminated one model at a time, as in Monniaux, "Quantifier elimination by lazy
// model enumeration". Where the image has too many cases, an interpolant stands in, which is found
// one blocked cube at a time, as in Chockler, Ivrii and Matsliah, "Computing interpolants without
// proofs".
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert {

class Images {
 public:
  // `smt` is made if it is needed.
  Images(std::optional<Smt>& smt, const Deadline& deadline) : smt_(smt), deadline_(deadline) {}

  // A meaning for the common head of `definitions` that satisfies them and its `uses`, given a
  // model of their resolvents. It has quantifiers only where they are hard to eliminate.
  Expr of(const std::vector<Clause>& definitions, const std::vector<Clause>& uses,
          const Interpretation& model);

 private:
  using Generalize = std::function<std::optional<Expr>(const Expr& cube)>;

  std::optional<Expr> enumerated(const Clause& clause, const Expr& covered, std::size_t limit,
                                 const Generalize& generalize = {});
  std::optional<Expr> interpolant(const std::vector<Clause>& definitions,
                                  const std::vector<Clause>& uses, const Interpretation& model);
  Expr quantified(const Clause& clause);

  std::optional<Smt>& smt_;
  Deadline deadline_;
  Var next_bound_ = bound_variables + (Var{1} << 20);
};

}  // namespace polycert
