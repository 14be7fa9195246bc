#include "analyzer/polyhedra/matrix.hpp"

#include <bit>

#include "analyzer/polyhedra/wide.hpp"

namespace polycert::polyhedra {

namespace {

using Double = __int128_t;
using DoubleLimb = __uint128_t;

// Neither argument is zero. One division evens out their sizes for the binary algorithm.
Limb gcd_of(Limb a, Limb b) {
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

bool combine_in_words(Cell a, Row x, Cell b, Row y, Cell* result) {
  bool overflow = false;
  for (std::size_t i = 0; i < x.size; ++i) {
    const Double sum = Double{a} * x[i] + Double{b} * y[i];
    result[i] = static_cast<Cell>(sum);
    overflow |= static_cast<DoubleLimb>(sum + (first_handle / 2)) >> 62 != 0;
  }
  if (!overflow) divide_by_content<Limb>(result, x.size);
  return !overflow;
}

Cell store_double(Double value, Arena& arena) {
  if (value > -first_handle && value < first_handle) return static_cast<Cell>(value);
  const auto size = static_cast<DoubleLimb>(value < 0 ? -value : value);
  const Limb digits[] = {static_cast<Limb>(size), static_cast<Limb>(size >> 64)};
  return arena.store(digits, value < 0);
}

// Narrow operands cannot overflow 128 bits, and the result often fits again once normalized.
void combine_in_doubles(Cell a, Row x, Cell b, Row y, Values& result) {
  const auto common = static_cast<Cell>(a == 0 || b == 0 ? 1 : gcd_of(magnitude(a), magnitude(b)));
  a /= common;
  b /= common;
  if (common > 1 && combine_in_words(a, x, b, y, result.cells.data())) return;
  std::vector<Double> sums(x.size);
  for (std::size_t i = 0; i < x.size; ++i) sums[i] = Double{a} * x[i] + Double{b} * y[i];
  divide_by_content<DoubleLimb>(sums.data(), x.size);
  for (std::size_t i = 0; i < x.size; ++i) result.cells[i] = store_double(sums[i], result.arena);
}

// The cells of a row that are not zero: those of a program's constraints are few.
struct Term {
  std::size_t column;
  Cell coefficient;
};

bool dot_in_words(const Cell* cells, std::span<const Term> terms, Cell& result) {
  Cell sum = 0;
  for (const Term& term : terms) {
    Cell product = 0;
    if (__builtin_mul_overflow(cells[term.column], term.coefficient, &product) ||
        __builtin_add_overflow(sum, product, &sum)) {
      return false;
    }
  }
  result = sum;
  return is_narrow(sum);
}

}  // namespace

void Matrix::adopt(Cell* row, const Limb* from) {
  if (!from) return;
  for (std::size_t j = 0; j < columns_; ++j) row[j] = arena_.store(Number{row[j], from});
}

void Matrix::store(std::size_t target, Row row) {
  Cell* place = target == rows_ ? append_unset() : cells(target);
  for (std::size_t j = 0; j < row.size; ++j) place[j] = row[j];
  adopt(place, row.arena);
}

void Matrix::append(Row row) { store(rows_, row); }

void Matrix::append(const Matrix& other) {
  cells_.reserve(cells_.size() + other.cells_.size());
  for (std::size_t i = 0; i < other.rows(); ++i) append(other[i]);
}

void Matrix::append_scattered(Row row, std::span<const Index> places) {
  Cell* place = append_unset();
  std::fill_n(place, columns_, 0);
  for (std::size_t j = 0; j < row.size; ++j) place[places[j]] = row[j];
  adopt(place, row.arena);
}

void Matrix::append_gathered(Row row, std::span<const Index> places) {
  Cell* place = append_unset();
  for (std::size_t j = 0; j < places.size(); ++j) place[j] = row[places[j]];
  adopt(place, row.arena);
}

void Matrix::append_unit(std::size_t column) {
  Cell* place = append_unset();
  for (std::size_t j = 0; j < columns_; ++j) place[j] = j == column;
}

void Matrix::remove(std::size_t i) {
  Cell* hole = cells(i);
  const Cell* last = cells(rows_ - 1);
  for (std::size_t j = 0; j < columns_; ++j) hole[j] = last[j];
  truncate(rows_ - 1);
}

void Matrix::truncate(std::size_t rows) {
  rows_ = rows;
  cells_.resize(rows * columns_);
}

void Matrix::swap_rows(std::size_t i, std::size_t j) {
  if (i != j) std::swap_ranges(cells(i), cells(i + 1), cells(j));
}

void Matrix::negate(std::size_t i) {
  for (Cell& cell : std::span(cells(i), columns_)) cell = -cell;
}

void Matrix::normalize(std::size_t i) {
  const Row row = (*this)[i];
  if (row.is_narrow()) return divide_by_content<Limb>(cells(i), columns_);
  combine(i, {1}, row, {0}, row);
}

void Matrix::combine(std::size_t target, Number a, Row x, Number b, Row y) {
  Values result;
  result.cells.resize(columns_);
  if (!a.is_narrow() || !b.is_narrow() || !x.is_narrow() || !y.is_narrow()) {
    wide::combine(a, x, b, y, result);
    wide::normalize(result);
  } else if (!combine_in_words(a.cell, x, b.cell, y, result.cells.data())) {
    combine_in_doubles(a.cell, x, b.cell, y, result);
  }
  store(target, result.row());
}

void Matrix::multiply(Row row, Values& result) const {
  result.reset(rows_);
  if (rows_ == 0) return;
  Buffer<Term, 64> terms;
  terms.resize(row.size);
  std::size_t count = 0;
  for (std::size_t j = 0; j < row.size; ++j) {
    terms[count] = {j, row[j]};
    count += row[j] != 0;
  }
  const bool narrow_row = row.is_narrow();
  const bool all_narrow = narrow_row && is_narrow();
  Cell* product = result.cells.data();
  for (std::size_t i = 0; i < rows_; ++i) {
    const bool narrow = all_narrow || (narrow_row && (*this)[i].is_narrow());
    if (narrow && dot_in_words(cells(i), {terms.data(), count}, product[i])) continue;
    product[i] = wide::dot((*this)[i], row, result.arena);
  }
}

void Matrix::compact_arena() {
  const Arena old = std::exchange(arena_, {});
  for (std::size_t i = 0; i < rows_; ++i) adopt(cells(i), old.data());
  live_limbs_ = arena_.size();
}

int compare(Row a, Row b, std::size_t first) {
  for (std::size_t j = first; j < a.size; ++j) {
    if (a[j] == b[j] && is_narrow(a[j])) continue;
    if (const int order = wide::compare(a.at(j), b.at(j))) return order;
  }
  return 0;
}

}  // namespace polycert::polyhedra
