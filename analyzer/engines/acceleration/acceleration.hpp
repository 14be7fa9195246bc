// Acceleration of cycles that change every variable by a constant: one clause stands for any number
// of rounds. The idea is from Boigelot and Wolper, "Symbolic verification with periodic sets".
#pragma once

#include "analyzer/engines/acceleration/reached_sets.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert::search {

// Each fact of `cycle` is the main source of the next, and the last has the predicate of the
// first's. Nothing unless the cycle can run twice more from the last fact, with equal strides.
// What a round adds to the arguments is none of `known_moves`, and joins them. `solver` holds no
// formulas.
std::optional<AcceleratedLoop> accelerate(const ReachedSets& reached,
                                          const std::vector<ReachedId>& cycle,
                                          std::vector<Valuation>& known_moves, Solver& solver);

}  // namespace polycert::search
