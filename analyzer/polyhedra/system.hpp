// One description of a cone: equalities and inequalities, or, dually, lines and rays.
// A polyhedron is the slice of its cone where column 0 is 1, so a vertex is a ray whose column 0 is
// positive.
#pragma once

#include "analyzer/polyhedra/matrix.hpp"

namespace polycert::polyhedra {

struct System {
  explicit System(std::size_t columns) : linear(columns), conic(columns) {}

  std::size_t columns() const { return linear.columns(); }
  Matrix& part(bool is_linear) { return is_linear ? linear : conic; }
  const Matrix& part(bool is_linear) const { return is_linear ? linear : conic; }
  // Whether test(row, is_linear) holds of every row.
  bool all_of(auto test) const {
    for (std::size_t i = 0; i < linear.rows(); ++i) {
      if (!test(linear[i], true)) return false;
    }
    for (std::size_t i = 0; i < conic.rows(); ++i) {
      if (!test(conic[i], false)) return false;
    }
    return true;
  }
  void for_each(auto visit) const {
    all_of([&](Row row, bool is_linear) {
      visit(row, is_linear);
      return true;
    });
  }

  // Appends the rows of `other`, whose column j is our column places[j].
  void append_scattered(const System& other, std::span<const Index> places);
  // Brings the linear rows to reduced echelon form, pivoting on the last columns, and clears the
  // pivot columns of the conic rows. A minimal system is then unique up to the order of these.
  void reduce();

  Matrix linear;  // Equalities or lines.
  Matrix conic;   // Inequalities, or rays and vertices.
};

// Clears `column` in every row of `rows` by adding multiples of pivots[pivot], where it must be
// positive. The two matrices may be the same; the pivot row is then kept.
void eliminate(Matrix& rows, std::size_t column, const Matrix& pivots, std::size_t pivot);

}  // namespace polycert::polyhedra
