// What the stages that work on clauses share.
#pragma once

#include "analyzer/portfolio/stage.hpp"

namespace polycert {

// The problem's clauses, in which the queries of decided checks are false, so that clauses keep
// their ids.
ClauseSystem open_clauses(const Problem& problem, const Conclusion& known,
                          Definitions definitions = Definitions::kept);

// No path of the clauses leads to these.
std::vector<CheckId> checks_without_query(const Problem& problem);
// Publishes as proved those of them that are open.
void prove_trivial_checks(const Problem& problem, Channel& channel);

// Publishes the evidence for a derivation in the problem's clauses. False if it gives none.
bool refute(Derivation derivation, const Problem& problem, Channel& channel);

// Refutes one open check after another, for as long as the method finds a derivation.
void search_by(SearchMethod method, const Problem& problem, Channel& channel);

}  // namespace polycert
