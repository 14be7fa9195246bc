// Solver-guided abstract interpretation of clauses. Z3 finds a fact that a clause derives and the
// invariant lacks; the path of its model joins the known ones; the domain makes the invariant
// inductive for those. When Z3 finds no such fact, the invariant is inductive for all paths, most
// of which were never listed. It follows Henry, Monniaux and Moy, "Succinct representations for
// abstract interpretation", which joins path focusing with guided static analysis.
#pragma once

#include "analyzer/engines/guided/cases.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert::guided {

struct Plan {
  State top;
  Partition partition;
  Iteration iteration;
  bool is_afresh = false;   // Solve from nothing after each new path, not from the last values.
  bool stops_early = true;  // Give up once every query has failed.
  std::size_t most_cases = 400;
};

struct Exploration {
  Cases cases;
  std::optional<Interpretation> invariants;  // Nothing if it gave up.
  std::vector<CheckId> proved;               // Sorted.
  std::vector<Transition> failures;  // A path through each query that the values do not exclude.
};

// `system` has no arrays.
Exploration explore(const ClauseSystem& system, const Mined& mined, const Plan& plan, Smt& smt,
                    const Deadline& deadline);

}  // namespace polycert::guided
