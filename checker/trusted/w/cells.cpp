#include "trusted/w/cells.hpp"

namespace certcheck::w {

namespace {

// The vector may have so many cells, and so many more for each write that did not fit it.
constexpr size_t kFreeCells = 256;
constexpr size_t kCellsPerWrite = 16;

}  // namespace

bool Cells::read_sparse(const Integer& index, Integer& value) const {
  const auto found = sparse_.find(index);
  if (found == sparse_.end() && !rest_) return false;
  value = found == sparse_.end() ? *rest_ : found->second;
  return true;
}

void Cells::write_slowly(const Integer& index, const Integer& value) {
  ++slow_writes_;
  if (!is_below(index, kFreeCells + kCellsPerWrite * slow_writes_)) {
    sparse_[index] = value;
    return;
  }
  const size_t position = index.to_size();
  if (position >= dense_.size()) dense_.resize(position + 1, kAbsent);
  dense_[position] = is_small(value) ? value.to_word() : kAbsent;
  if (!is_small(value)) sparse_[index] = value;
}

}  // namespace certcheck::w
