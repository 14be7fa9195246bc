// Gauss-Jordan elimination over the integers. Rows are combined without fractions, and each result
// is divided by its gcd.
#include "analyzer/polyhedra/system.hpp"

#include <cassert>

#include "analyzer/polyhedra/invariants.hpp"

namespace polycert::polyhedra {

void System::append_scattered(const System& other, std::span<const Index> places) {
  other.for_each([&](Row row, bool is_linear) { part(is_linear).append_scattered(row, places); });
}

void System::reduce() {
  std::size_t rank = 0;
  for (std::size_t column = columns(); column-- > 0 && rank < linear.rows();) {
    std::size_t pivot = rank;
    while (pivot < linear.rows() && linear.cell(pivot, column) == 0) ++pivot;
    if (pivot == linear.rows()) continue;
    linear.swap_rows(rank, pivot);
    if (linear.cell(rank, column) < 0) linear.negate(rank);
    eliminate(linear, column, linear, rank);
    eliminate(conic, column, linear, rank);
    ++rank;
  }
  linear.truncate(rank);
  linear.collect_garbage();
  conic.collect_garbage();
  assert(is_reduced(*this));
}

void eliminate(Matrix& rows, std::size_t column, const Matrix& pivots, std::size_t pivot) {
  assert(pivots.cell(pivot, column) > 0);
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    if (rows.cell(i, column) == 0 || (&rows == &pivots && i == pivot)) continue;
    const Row row = rows[i];
    const Row by = pivots[pivot];
    rows.combine(i, by.at(column), row, -row.at(column), by);
  }
}

}  // namespace polycert::polyhedra
