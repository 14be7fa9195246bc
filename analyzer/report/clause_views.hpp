// The parts of a report that speak of Horn clauses.
#pragma once

#include "analyzer/frontend/horn/reader.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

std::vector<Invariant> describe_model(const ClauseSystem& system, const Interpretation& model);
// A line for each predicate.
std::vector<Point> points_of(const std::vector<Invariant>& model);
// A step's text is the fact that it derives, and the facts that it needs.
Counterexample describe_derivation(const horn::Problem& problem, const Derivation& derivation);

}  // namespace polycert
