// Linear combinations and scalar products of rows. Each runs in machine words with overflow checks,
// and a row that overflows is computed again in 128 bits or by GMP. A combination is divided by the
// gcd of its cells, found by Stein's binary algorithm.
#include "analyzer/polyhedra/matrix.hpp"

#include <bit>
#include <cassert>
#include <functional>

namespace polycert::polyhedra {

namespace {

using Double = __int128_t;
using DoubleLimb = __uint128_t;

// Neither argument is zero. One division evens out their sizes for the binary algorithm.
Limb gcd_of(Limb a, Limb b) {
  assert(a != 0 && b != 0);
  if (a < b) std::swap(a, b);
  a %= b;
  if (a == 0) return b;
  const int twos = std::countr_zero(a | b);
  a >>= std::countr_zero(a);
  b >>= std::countr_zero(b);
  while (a != b) {
    const int shift = std::countr_zero(a - b);
    const Limb difference = a > b ? a - b : b - a;
    b = std::min(a, b);
    a = difference >> shift;
  }
  return a << twos;
}

DoubleLimb gcd_of(DoubleLimb a, DoubleLimb b) {
  while ((a | b) >> 64 != 0) {
    if (a < b) std::swap(a, b);
    a %= b;
    if (a == 0) return b;
  }
  return gcd_of(static_cast<Limb>(a), static_cast<Limb>(b));
}

template <class Unsigned, class Signed>
void divide_by_content(Signed* cells, std::size_t size) {
  Unsigned content = 0;
  for (std::size_t i = 0; i < size; ++i) {
    if (cells[i] == 0) continue;
    const auto next = static_cast<Unsigned>(cells[i] < 0 ? -cells[i] : cells[i]);
    content = content == 0 || next == 1 ? next : gcd_of(content, next);
    if (content == 1) return;
  }
  if (content == 0) return;
  for (std::size_t i = 0; i < size; ++i) cells[i] /= static_cast<Signed>(content);
}

// Calls `run` with the width as a constant if it is small, so that loops over a row unroll.
[[gnu::always_inline]] inline auto with_width(std::size_t width, auto run) {
  switch (width) {
    case 2: return run(std::integral_constant<std::size_t, 2>());
    case 3: return run(std::integral_constant<std::size_t, 3>());
    case 4: return run(std::integral_constant<std::size_t, 4>());
    case 5: return run(std::integral_constant<std::size_t, 5>());
    case 6: return run(std::integral_constant<std::size_t, 6>());
    case 7: return run(std::integral_constant<std::size_t, 7>());
    case 8: return run(std::integral_constant<std::size_t, 8>());
    default: return run(width);
  }
}

// Each of these two takes narrow operands, and returns false if a result may not be narrow.
bool combine_in_words(Cell a, const Cell* x, Cell b, const Cell* y, Cell* result, auto width) {
  Limb spread = 0;
  bool has_unit = false;
  const std::size_t size = width;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < size; ++i) {
    Cell left = 0;
    Cell right = 0;
    if (__builtin_mul_overflow(a, x[i], &left) || __builtin_mul_overflow(b, y[i], &right) ||
        __builtin_add_overflow(left, right, &left)) {
      return false;
    }
    result[i] = left;
    spread |= static_cast<Limb>(left) + first_handle / 2;
    has_unit |= ((static_cast<Limb>(left) + 1) | 2) == 2;
  }
  if (spread >> 62 != 0) return false;
  if (!has_unit) divide_by_content<Limb>(result, width);
  return true;
}

// Term k is coefficients[k] times the cell in column_of(k).
bool dot_in_words(const Cell* cells, const Cell* coefficients, auto column_of, auto terms,
                  Cell& result) {
  Cell sum = 0;
  const std::size_t count = terms;
#pragma GCC unroll 8
  for (std::size_t k = 0; k < count; ++k) {
    Cell product = 0;
    if (__builtin_mul_overflow(cells[column_of(k)], coefficients[k], &product) ||
        __builtin_add_overflow(sum, product, &sum)) {
      return false;
    }
  }
  result = sum;
  return is_narrow(sum);
}

Cell store_double(Double value, Arena& arena) {
  if (value > -first_handle && value < first_handle) return static_cast<Cell>(value);
  const auto size = static_cast<DoubleLimb>(value < 0 ? -value : value);
  const Limb digits[] = {static_cast<Limb>(size), static_cast<Limb>(size >> 64)};
  return arena.store(digits, value < 0);
}

// Narrow operands cannot overflow 128 bits, and the result often fits again once normalized.
void combine_in_doubles(Cell a, Row x, Cell b, Row y, Cell* result, Arena& arena) {
  Buffer<Double, 64> sums;
  sums.resize(x.size);
  for (std::size_t i = 0; i < x.size; ++i) sums[i] = Double{a} * x[i] + Double{b} * y[i];
  divide_by_content<DoubleLimb>(sums.data(), x.size);
  for (std::size_t i = 0; i < x.size; ++i) result[i] = store_double(sums[i], arena);
}

}  // namespace

void Matrix::adopt_handles(Cell* row, const Limb* from) {
  for (std::size_t j = 0; j < columns_; ++j) row[j] = arena_.store(Number{row[j], from});
}

void Matrix::append(Row row) {
  assert(row.size == columns_);
  Cell* place = append_unset();
  copy_cells(row.cells, place, row.size);
  adopt(place, row.arena);
}

void Matrix::append(const Matrix& other) {
  assert(&other != this);
  cells_.reserve(cells_.size() + other.cells_.size());
  for (std::size_t i = 0; i < other.rows(); ++i) append(other[i]);
}

void Matrix::append_scattered(Row row, std::span<const Index> places) {
  assert(places.size() == row.size);
  assert(std::ranges::all_of(places, [&](Index column) { return column < columns_; }));
  Cell* place = append_unset();
  std::fill_n(place, columns_, 0);
  for (std::size_t j = 0; j < row.size; ++j) place[places[j]] = row[j];
  adopt(place, row.arena);
}

void Matrix::append_gathered(Row row, std::span<const Index> places) {
  assert(places.size() == columns_);
  Cell* place = append_unset();
  for (std::size_t j = 0; j < places.size(); ++j) place[j] = row[places[j]];
  adopt(place, row.arena);
}

void Matrix::append_unit(std::size_t column) {
  assert(column < columns_);
  Cell* place = append_unset();
  for (std::size_t j = 0; j < columns_; ++j) place[j] = j == column;
}

void Matrix::swap_rows(std::size_t i, std::size_t j) {
  assert(i < rows_ && j < rows_);
  if (i != j) std::swap_ranges(cells(i), cells(i + 1), cells(j));
}

void Matrix::negate(std::size_t i) {
  assert(i < rows_);
  for (Cell& cell : std::span(cells(i), columns_)) cell = -cell;
}

void Matrix::normalize(std::size_t i) {
  const Row row = (*this)[i];
  if (row.is_narrow()) return divide_by_content<Limb>(cells(i), columns_);
  combine(i, {1}, row, {0}, row);
}

void Matrix::combine(std::size_t target, Number a, Row x, Number b, Row y) {
  assert(target <= rows_ && x.size == columns_ && y.size == columns_);
  Buffer<Cell, 96> result;
  result.resize(columns_);
  if (!a.is_narrow() || !b.is_narrow() || !x.is_narrow() || !y.is_narrow()) {
    wide::combine(a, x, b, y, result.data(), arena_);
  } else if (!with_width(columns_, [&](auto width) {
               return combine_in_words(a.cell, x.cells, b.cell, y.cells, result.data(), width);
             })) {
    combine_in_doubles(a.cell, x, b.cell, y, result.data(), arena_);
  }
  copy_cells(result.data(), target == rows_ ? append_unset() : cells(target), columns_);
}

void Matrix::shear(std::size_t to, std::size_t from, const Integer& factor) {
  assert(to != from);
  for (std::size_t i = 0; i < rows_; ++i) {
    const Row row = (*this)[i];
    cells(i)[to] = arena_.store(row.at(to).integer() + factor * row.at(from).integer());
  }
  collect_garbage();
}

void Matrix::multiply_rows(Row row, Cell* products, Arena& arena) const {
  const auto run = [&](const Cell* coefficients, auto column_of, auto terms) {
    const Cell* next = cells(0);
    const std::size_t stride = columns_;
    const std::size_t count = rows_;
    const bool narrow_row = row.is_narrow();
    const bool all_narrow = narrow_row && is_narrow();
    for (std::size_t i = 0; i < count; ++i, next += stride) {
      const bool narrow = all_narrow || (narrow_row && (*this)[i].is_narrow());
      if (narrow && dot_in_words(next, coefficients, column_of, terms, products[i])) [[likely]] {
        continue;
      }
      products[i] = wide::dot((*this)[i], row, arena);
    }
  };
  with_width(row.size, [&]<class Width>(Width width) {
    if constexpr (std::is_class_v<Width>) {
      run(row.cells, std::identity(), width);
    } else {
      // The long rows of a program's constraints are mostly zeros.
      Buffer<Cell, 64> coefficients;
      Indices columns;
      coefficients.resize(width);
      columns.resize(width);
      std::size_t terms = 0;
      for (std::size_t j = 0; j < width; ++j) {
        coefficients[terms] = row[j];
        columns[terms] = j;
        terms += row[j] != 0;
      }
      run(
          coefficients.data(), [&](std::size_t k) { return columns[k]; }, terms);
    }
  });
}

void Matrix::compact_arena() {
  const Arena old = std::exchange(arena_, {});
  for (std::size_t i = 0; i < rows_; ++i) adopt(cells(i), old.data());
  live_limbs_ = arena_.size();
  assert(is_well_formed());
}

int compare(Row a, Row b, std::size_t first) {
  assert(a.size == b.size);
  for (std::size_t j = first; j < a.size; ++j) {
    if (a[j] == b[j] && is_narrow(a[j])) continue;
    if (const int order = wide::compare(a.at(j), b.at(j))) return order;
  }
  return 0;
}

}  // namespace polycert::polyhedra
