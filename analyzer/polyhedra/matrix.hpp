// Integer matrices with contiguous rows, and the few row operations that the kernel is made of.
// Each works in machine words and falls back on 128 bits, then GMP, for the row that overflows.
#pragma once

#include <cassert>

#include "analyzer/polyhedra/wide.hpp"

namespace polycert::polyhedra {

// Rows are short, so a call to memcpy would cost more than the copy. The ranges are equal or apart.
inline void copy_cells(const Cell* from, Cell* to, std::size_t count) {
  if (count < 4) {
    for (const std::size_t j : {std::size_t{0}, count / 2, count - 1}) to[j] = from[j];
    return;
  }
  const auto copy_four = [&](std::size_t j) {
    Cell four[4];
    std::memcpy(four, from + j, sizeof four);
    std::memcpy(to + j, four, sizeof four);
  };
  for (std::size_t j = 0; j + 4 < count; j += 4) copy_four(j);
  copy_four(count - 4);
}

class Matrix {
 public:
  explicit Matrix(std::size_t columns) : columns_(columns) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  bool empty() const { return rows_ == 0; }
  bool is_narrow() const { return arena_.size() == 0; }
  Row operator[](std::size_t i) const {
    assert(i < rows_);
    return {cells(i), columns_, arena_.data()};
  }
  Cell cell(std::size_t i, std::size_t column) const {
    assert(i < rows_ && column < columns_);
    return cells(i)[column];
  }
  // The cells fill the rows, and each handle leads to an integer that is too large for a cell.
  bool is_well_formed() const;

  // The rows that these take must belong to another owner.
  void append(Row row);
  void append(const Matrix& other);
  // Column j of `row` goes to column places[j]; the other columns are zero.
  void append_scattered(Row row, std::span<const Index> places);
  // Column j comes from column places[j] of `row`.
  void append_gathered(Row row, std::span<const Index> places);
  void set(std::size_t i, std::size_t column, Number value) {
    assert(i < rows_ && column < columns_);
    cells(i)[column] = arena_.store(value);
  }

  // A row of zeros with a 1 in `column`.
  void append_unit(std::size_t column);
  // The last row takes the place of row i.
  void remove(std::size_t i) {
    assert(i < rows_);
    copy_cells(cells(rows_ - 1), cells(i), columns_);
    truncate(rows_ - 1);
  }
  void truncate(std::size_t rows) {
    rows_ = rows;
    cells_.truncate(rows * columns_);
  }
  void swap_rows(std::size_t i, std::size_t j);
  void negate(std::size_t i);
  // Divides row i by the gcd of its cells.
  void normalize(std::size_t i);
  // Row `target` becomes a·x + b·y, normalized. A target of rows() appends. The operands may lie
  // in this matrix.
  void combine(std::size_t target, Number a, Row x, Number b, Row y);
  // result[i] = row i · `row`, which may be shorter than the matrix is wide.
  void multiply(Row row, Values& result) const {
    assert(row.size <= columns_);
    result.reset(rows_);
    if (rows_ != 0) multiply_rows(row, result.cells.data(), result.arena);
  }
  // Adds `factor` times column `from` to column `to`. Normalized rows stay so.
  void shear(std::size_t to, std::size_t from, const Integer& factor);
  // Frees the digits of integers that are gone, once there are enough of them.
  void collect_garbage() {
    if (arena_.size() > 2 * live_limbs_) compact_arena();
  }

 private:
  Cell* cells(std::size_t i) { return cells_.data() + i * columns_; }
  const Cell* cells(std::size_t i) const { return cells_.data() + i * columns_; }
  Cell* append_unset() {
    ++rows_;
    return cells_.extend(columns_);
  }
  // Turns handles into `from` into handles of our own.
  void adopt(Cell* row, const Limb* from) {
    if (from) adopt_handles(row, from);
  }
  void adopt_handles(Cell* row, const Limb* from);
  void multiply_rows(Row row, Cell* products, Arena& arena) const;
  void compact_arena();

  Buffer<Cell, 12> cells_;
  Arena arena_;
  Index columns_;
  Index rows_ = 0;
  std::size_t live_limbs_ = 0;
};

// Whether a / b < c / d, where b and d are positive.
inline bool is_less(Number a, Number b, Number c, Number d) {
  assert(b.cell > 0 && d.cell > 0);
  if (!a.is_narrow() || !b.is_narrow() || !c.is_narrow() || !d.is_narrow()) {
    return wide::is_less(a, b, c, d);
  }
  return __int128_t{a.cell} * d.cell < __int128_t{c.cell} * b.cell;
}

// Orders rows by their cells from column `first` on.
int compare(Row a, Row b, std::size_t first = 0);

}  // namespace polycert::polyhedra
