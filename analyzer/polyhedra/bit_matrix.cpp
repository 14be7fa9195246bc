// Growing and transposing bit matrices. A transposition goes tile by tile, and each tile by the
// recursive block swaps of Warren, "Hacker's Delight", chapter 7.
#include "analyzer/polyhedra/bit_matrix.hpp"

#include <cassert>

namespace polycert::polyhedra {

namespace {

// Transposes a square of Size bits by swapping ever smaller blocks across the diagonal.
template <std::size_t Size, std::size_t Half = Size / 2>
void transpose_square(Word* square) {
  constexpr Word low = ~Word{0} / ((Word{1} << Half) + 1);
#pragma GCC unroll 8
  for (std::size_t start = 0; start < Size; start += 2 * Half) {
#pragma GCC unroll 8
    for (std::size_t i = start; i < start + Half; ++i) {
      const Word swapped = ((square[i] >> Half) ^ square[i + Half]) & low;
      square[i] ^= swapped << Half;
      square[i + Half] ^= swapped;
    }
  }
  if constexpr (Half > 1) transpose_square<Size, Half / 2>(square);
}

template <std::size_t Size>
void transpose_tile(const Word* from, std::size_t rows, Word* to, std::size_t columns) {
  Word square[Size];
  for (std::size_t i = 0; i < Size; ++i) square[i] = i < rows ? from[i] : 0;
  transpose_square<Size>(square);
  for (std::size_t i = 0; i < columns; ++i) to[i] = square[i];
}

}  // namespace

void BitMatrix::reset(std::size_t rows, std::size_t columns) {
  rows_ = rows;
  columns_ = columns;
  stride_ = std::max(2 * lanes, (rows + lanes - 1) / lanes * lanes);
  words_.clear();
  words_.resize(words() * stride_, 0);
}

void BitMatrix::append_full_column() {
  if (columns_ % 64 == 0) words_.resize(words_.size() + stride_, 0);
  const Word bit = Word{1} << (columns_ % 64);
  for (Word& bits : std::span(words_.end() - stride_, rows_)) bits |= bit;
  ++columns_;
}

void BitMatrix::clear_in_last_column(std::span<const Index> rows) {
  assert(columns_ > 0);
  assert(std::ranges::all_of(rows, [&](Index row) { return row < rows_; }));
  const Word others = ~(Word{1} << ((columns_ - 1) % 64));
  Word* plane = words_.end() - stride_;
  for (const Index row : rows) plane[row] &= others;
}

void BitMatrix::grow() {
  BitMatrix larger;
  larger.reset(2 * rows_, columns_);
  for (std::size_t w = 0; w < words(); ++w) std::copy_n(&word(0, w), rows_, &larger.word(0, w));
  words_ = std::move(larger.words_);
  stride_ = larger.stride_;
}

void BitMatrix::append_full_row() {
  append_unset_row();
  for (std::size_t w = 0; w < words(); ++w) word(rows_ - 1, w) = full_word(w);
}

void BitMatrix::transpose() {
  // The usual case: a single tile, which the least stride has room for.
  if (rows_ - 1 < 2 * lanes && columns_ - 1 < 2 * lanes) {
    const auto tile = std::max(rows_, columns_) <= 8 ? transpose_tile<8> : transpose_tile<16>;
    tile(words_.data(), rows_, words_.data(), columns_);
    std::swap(rows_, columns_);
    return;
  }
  BitMatrix result;
  result.reset(columns_, rows_);
  for (std::size_t row = 0; row < rows_; row += 64) {
    for (std::size_t column = 0; column < columns_; column += 64) {
      const std::size_t height = std::min<std::size_t>(64, rows_ - row);
      const std::size_t width = std::min<std::size_t>(64, columns_ - column);
      const std::size_t side = std::max(height, width);
      const auto tile = side <= 8    ? transpose_tile<8>
                        : side <= 16 ? transpose_tile<16>
                        : side <= 32 ? transpose_tile<32>
                                     : transpose_tile<64>;
      tile(&word(row, column / 64), height, &result.word(column, row / 64), width);
    }
  }
  *this = std::move(result);
}

}  // namespace polycert::polyhedra
