// What is needed to look for ground instances of clauses with a solver.
#pragma once

#include <span>

#include "analyzer/ir/clauses.hpp"

namespace polycert {

// Each constraint also states the invariants of its premises, as far as they have no quantifiers.
ClauseSystem with_premise_invariants(ClauseSystem system, const Interpretation& invariants);

// The clause's constraint, and the invariants of its premises.
Expr body_of(const Clause& clause, const Interpretation& invariants);

// Holds where neither the constraint's truth nor an argument rests on a division by zero.
Expr definedness_of(const Clause& clause);

// Rewrites all their expressions, and the `dependents`, which are terms over the same variables.
// `replace` meets a clause's premises first, then its constraint, then its head.
void rewrite(std::span<Clause> clauses, const Rewrite& replace, std::span<Expr> dependents = {});
inline void rewrite(Clause& clause, const Rewrite& replace, std::span<Expr> dependents = {}) {
  rewrite(std::span(&clause, 1), replace, dependents);
}

// Copies in which variable i has become variable first + i.
std::vector<Clause> shifted(std::vector<Clause> clauses, Var first);

// The atom's arguments are the values of the variables from `first` on.
Expr arguments_are(const Atom& atom, Var first);

}  // namespace polycert
