// Simplification and projection of constraints whose generators are not at hand.
#pragma once

#include "analyzer/polyhedra/system.hpp"

namespace polycert::polyhedra {

// Reduces the system, and drops inequalities that are trivial or differ from a stronger one only
// in their constant. Returns false if it comes upon a contradiction.
bool simplify(System& constraints);
// Drops the inequalities that linear programming shows to be redundant.
void remove_redundant(System& constraints);
// Projects a column away, by Gauss or else by Fourier and Motzkin. Returns false if that would make
// more than `most` new rows, and keeps only the simplest of them.
bool project(System& constraints, std::size_t column, std::size_t most);
// Whether the row, reduced by the equalities, is trivial or no stronger than a parallel inequality.
bool entails_syntactically(const System& constraints, Row row, bool is_equality);

}  // namespace polycert::polyhedra
