// The double description of a cone, and Chernikova's conversion, one row at a time.
#pragma once

#include <optional>

#include "analyzer/polyhedra/bit_matrix.hpp"
#include "analyzer/polyhedra/limits.hpp"
#include "analyzer/polyhedra/system.hpp"

namespace polycert::polyhedra {

enum class Side : std::uint8_t { constraints, generators };

inline Side opposite(Side side) {
  return side == Side::constraints ? Side::generators : Side::constraints;
}

// Both systems are minimal, and the constraints are reduced. The inequality "column 0 >= 0" is
// among them just when it is a facet.
struct Cone {
  explicit Cone(std::size_t columns) : constraints(columns), generators(columns) {}

  // Turns a cone without rows into the whole space.
  void make_universe();

  System& system(Side side) { return side == Side::constraints ? constraints : generators; }
  bool has_point() const;
  // Which conic rows of `side` (rows) saturate which of the other side (columns).
  BitMatrix& saturation(Side side) {
    if (saturated_side != side) orient_saturation(side);
    return saturated;
  }

  // Adds normalized rows to one side, and updates the other. Past the limits returns false, and
  // both sides then describe the cone with only some of the rows added.
  bool add(Side side, const System& rows, const Limits& limits);

  System constraints;
  System generators;
  // The cache behind saturation(), and the side that its rows stand for.
  BitMatrix saturated;
  std::optional<Side> saturated_side;

 private:
  void orient_saturation(Side side);
};

}  // namespace polycert::polyhedra
