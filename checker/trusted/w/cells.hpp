// The cells of an array in a run. They take room only as they are written.
//
// Small values near index 0 are in a vector. A cell that is past the vector's end, or marked there
// as absent, is in a hash table or else was never written.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "trusted/base/integer.hpp"

namespace certcheck::w {

class Cells {
 public:
  // Every cell is unwritten.
  Cells() = default;
  // These values, and then zeros.
  explicit Cells(const std::vector<Integer>& table) : rest_(0) {
    for (size_t index = 0; index < table.size(); ++index) write(index, table[index]);
  }

  // Sets `value`, unless the cell is unwritten. Tells whether it did.
  bool read(const Integer& index, Integer& value) const {
    if (!is_below(index, dense_.size()) || dense_[index.to_word()] == kAbsent) {
      return read_sparse(index, value);
    }
    value = dense_[index.to_word()];
    return true;
  }

  void write(const Integer& index, const Integer& value) {
    if (is_below(index, dense_.size()) && is_small(value)) {
      dense_[index.to_word()] = value.to_word();
    } else {
      write_slowly(index, value);
    }
  }

 private:
  static constexpr auto kAbsent = static_cast<Integer::Word>(Integer::Bits{1} << 127);

  static bool is_small(const Integer& value) {
    return value.is_word() && value.to_word() != kAbsent;
  }
  static bool is_below(const Integer& index, size_t end) {
    return index.is_word() && index.low_bits() < end;
  }

  bool read_sparse(const Integer& index, Integer& value) const;
  void write_slowly(const Integer& index, const Integer& value);

  std::vector<Integer::Word> dense_;
  std::unordered_map<Integer, Integer, IntegerHash> sparse_;
  std::optional<Integer> rest_;  // The value of the cells that are in neither.
  size_t slow_writes_ = 0;
};

}  // namespace certcheck::w
