// Rows of bits, stored by planes: word w of every row lies side by side, so that one vector
// instruction compares a word against several rows, however long the rows are.
#pragma once

#include <cassert>

#include "analyzer/polyhedra/buffer.hpp"

namespace polycert::polyhedra {

using Word = std::uint64_t;

class BitMatrix {
 public:
  // Planes are padded to a multiple of this, so a vector load may start at any such row.
  static constexpr std::size_t lanes = 8;

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  std::size_t words() const { return (columns_ + 63) / 64; }
  std::size_t stride() const { return stride_; }
  const Word* data() const { return words_.data(); }
  Word word(std::size_t row, std::size_t w) const { return words_[w * stride_ + row]; }
  Word& word(std::size_t row, std::size_t w) { return words_[w * stride_ + row]; }
  bool test(std::size_t row, std::size_t column) const {
    assert(row < rows_ && column < columns_);
    return (word(row, column / 64) >> (column % 64) & 1) != 0;
  }
  void set(std::size_t row, std::size_t column, bool value = true) {
    assert(row < rows_ && column < columns_);
    word(row, column / 64) |= static_cast<Word>(value) << (column % 64);
  }
  bool is_full(std::size_t row) const {
    for (std::size_t w = 0; w < words(); ++w) {
      if (word(row, w) != full_word(w)) return false;
    }
    return true;
  }

  // All bits clear.
  void reset(std::size_t rows, std::size_t columns);
  void append_full_column();
  void clear_in_last_column(std::span<const Index> rows);
  void append_full_row();
  void append_intersection(std::size_t a, std::size_t b) {
    assert(a < rows_ && b < rows_);
    append_unset_row();
    for (std::size_t w = 0; w < words(); ++w) word(rows_ - 1, w) = word(a, w) & word(b, w);
  }
  // The last row takes the place of `row`.
  void remove(std::size_t row) {
    assert(row < rows_);
    --rows_;
    for (std::size_t w = 0; w < words(); ++w) word(row, w) = word(rows_, w);
  }
  void transpose();

 private:
  Word full_word(std::size_t w) const {
    const std::size_t left = columns_ - 64 * w;
    return left >= 64 ? ~Word{0} : (Word{1} << left) - 1;
  }
  void append_unset_row() {
    if (rows_ == stride_) grow();
    ++rows_;
  }
  void grow();

  Buffer<Word, 16> words_;
  Index rows_ = 0;
  Index columns_ = 0;
  Index stride_ = 0;
};

}  // namespace polycert::polyhedra
