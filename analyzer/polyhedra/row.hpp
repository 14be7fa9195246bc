// Rows of integers, one machine word a cell.
//
// A cell below 2^62 in magnitude is the integer itself. A larger one is a handle: it has the
// integer's sign, and says where its digits are in the arena of the row's owner. So rows are
// copied, negated and tested for zero or sign as plain words, whatever they hold.
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "analyzer/numeric/integer.hpp"
#include "analyzer/polyhedra/buffer.hpp"

namespace polycert::polyhedra {

using Cell = std::int64_t;
using Limb = std::uint64_t;

inline constexpr Cell first_handle = Cell{1} << 62;

inline bool is_narrow(Cell cell) { return cell > -first_handle && cell < first_handle; }
inline Limb magnitude(Cell cell) { return static_cast<Limb>(cell < 0 ? -cell : cell); }

// A view of one integer; valid until its owner changes.
struct Number {
  Cell cell;
  const Limb* arena = nullptr;

  bool is_narrow() const { return polyhedra::is_narrow(cell); }
  Number operator-() const { return {-cell, arena}; }
  Number abs() const { return cell < 0 ? -*this : *this; }
  // Requires !is_narrow().
  std::span<const Limb> limbs() const {
    assert(!is_narrow() && arena);
    const Limb* length = arena + (magnitude(cell) - first_handle);
    return {length + 1, *length};
  }
  Integer integer() const { return is_narrow() ? cell : Integer::from_limbs(limbs(), cell < 0); }
};

// A view of one row; valid until its owner changes. Cell 0 is a constraint's constant, or a
// generator's divisor (0 for a ray or a line).
struct Row {
  const Cell* cells;
  std::size_t size;
  const Limb* arena;  // Null if the owner holds no handles.

  Cell operator[](std::size_t column) const {
    assert(column < size);
    return cells[column];
  }
  Number at(std::size_t column) const {
    assert(column < size);
    return {cells[column], arena};
  }
  bool is_narrow() const {
    return !arena ||
           std::all_of(cells, cells + size, [](Cell cell) { return polyhedra::is_narrow(cell); });
  }
  // The first column after 0 that is not zero, or `size`.
  std::size_t first_variable() const {
    std::size_t column = 1;
    while (column < size && cells[column] == 0) ++column;
    return column;
  }
  bool is_constant() const { return first_variable() == size; }
};

// The digits of wide integers, each run preceded by its length. Word 0 is the greatest length.
class Arena {
 public:
  const Limb* data() const { return limbs_.empty() ? nullptr : limbs_.data(); }
  std::size_t size() const { return limbs_.size(); }
  void clear() { limbs_.clear(); }

  // Each returns the cell for its argument, which must not lie in this arena.
  Cell store(std::span<const Limb> digits, bool negative);
  Cell store(Number number) {
    return number.is_narrow() ? number.cell : store(number.limbs(), number.cell < 0);
  }
  Cell store(const Integer& value) {
    return value.is_small() && is_narrow(value.small()) ? value.small() : store_wide(value);
  }

 private:
  Cell store_wide(const Integer& value);

  std::vector<Limb> limbs_;
};

// A row that owns its cells, for intermediate results.
struct Values {
  Values() {}  // Not defaulted: value-initialisation would clear the storage.
  explicit Values(std::size_t size) : cells(size, 0) {}

  std::size_t size() const { return cells.size(); }
  Cell operator[](std::size_t i) const { return cells[i]; }
  Number at(std::size_t i) const { return {cells[i], arena.data()}; }
  Row row() const { return {cells.data(), cells.size(), arena.data()}; }
  template <class Value>
  void set(std::size_t i, const Value& value) {
    cells[i] = arena.store(value);
  }
  // Leaves the cells unset.
  void reset(std::size_t size) {
    cells.clear();
    cells.resize(size);
    arena.clear();
  }

  Buffer<Cell, 96> cells;
  Arena arena;
};

}  // namespace polycert::polyhedra
