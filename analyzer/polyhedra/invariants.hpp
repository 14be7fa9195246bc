// The representation invariants of the kernel's rows, systems and cones, for assertions. Matrix,
// Block and BlockMap have theirs as members. No check converts anything or fills a cache, so a
// build with assertions computes exactly what the release build does.
#pragma once

#include "analyzer/numeric/linear.hpp"
#include "analyzer/polyhedra/cone.hpp"

namespace polycert::polyhedra {

bool is_strictly_increasing(std::span<const Var> vars);

// The row is not zero, and its cells have no common factor.
bool is_normalized(Row row);

// Both matrices are well formed and equally wide, and their rows are normalized.
bool is_well_formed(const System& system);

// Each linear row ends in a positive pivot, and every other row is zero in that column.
bool is_reduced(const System& system);

// Both systems are well formed, the constraints are reduced, and the saturation matrix has their
// sizes. In a small cone, also: each generator satisfies each constraint, the saturation matrix is
// right, and both systems are minimal.
bool is_well_formed(const Cone& cone);

}  // namespace polycert::polyhedra
