// Acceleration of cycles that change every variable by a constant.
#pragma once

#include "analyzer/engine/search/history.hpp"
#include "analyzer/engine/solver.hpp"

namespace polycert::search {

// Each fact of `cycle` is the main source of the next, and the last has the predicate of the
// first's. Nothing unless the cycle can run twice more from the last fact, with equal strides.
// What a round adds to the arguments is none of `known_moves`, and joins them. `solver` holds no
// formulas.
std::optional<Shortcut> accelerate(const History& history, const std::vector<FactId>& cycle,
                                   std::vector<Point>& known_moves, Solver& solver);

}  // namespace polycert::search
