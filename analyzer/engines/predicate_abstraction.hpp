// Predicate abstraction, after Graf and Saïdi, "Construction of abstract state graphs with PVS".
// The best transformer of each clause comes from all-SAT, as in Lahiri, Nieuwenhuis and Oliveras,
// "SMT techniques for fast predicate abstraction".
#pragma once

#include "analyzer/engines/finding.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert {

// By predicate of the system: conditions on its parameters.
using Conditions = std::vector<std::vector<Expr>>;

// The least inductive invariant that is a Boolean combination of the conditions or, if
// `is_cartesian`, a conjunction of them and their negations. A predicate with more than a thousand
// valuations goes on as Cartesian, and one on which the solver gives no answer becomes `true`.
Finding abstract_by_predicates(const ClauseSystem& system, const Conditions& conditions,
                               bool is_cartesian, Smt& smt, const Deadline& deadline);

}  // namespace polycert
