// One segment of an object, as variables or arrays of `.w`. A cell has its bits, and may have the
// object that they point into and a shadow that tells which of them were written.
#pragma once

#include "analyzer/frontend/c/lowering/bits.hpp"

namespace polycert::c {

// What an object holds when its life begins.
enum class Start : std::uint8_t {
  given,      // Its initialiser, or zeros.
  unwritten,  // To read it is the fault `uninitialized`.
  arbitrary,  // Inputs.
};

// A cell that holds a pointer's bytes from this one on has the pointer's object times this. The
// product is no object, so bytes that are put together in another order point nowhere.
constexpr unsigned most_id_bits = 20;
inline Integer weight_of_byte(unsigned byte) { return Integer::power_of_two(most_id_bits * byte); }

class Cells {
 public:
  struct Plan {
    Segment segment;
    Start start = Start::given;
    Input input;  // What a read of an arbitrary or unwritten cell is.
    std::string function;
    bool is_array = false;
    bool has_shadow = false;
    bool is_pooled = false;
    bool is_little_endian = true;
  };

  Cells(Code& code, Plan plan);

  const Segment& segment() const { return plan_.segment; }
  bool has_shadow() const { return !shadow_.empty(); }

  // The first cells are `given`, where the object starts so.
  void reset(const Number& count, const std::vector<Scalar>& given = {}) const;
  // The bits of all become inputs, and count as written.
  void havoc(const Number& count, const Input& input) const;
  // A later copy of padding would make the shadow count again, so it must be brought up to date.
  bool may_forget_havoc() const { return plan_.has_shadow && !filled_.empty(); }
  void mark_written(const Number& index) const { put(shadow_, index, all_bits()); }
  void drop_object(const Number& index) const { put(object_, index, 0); }

  // The index is in range, and `bytes` is a multiple of the cell.
  Scalar read(const Number& index, unsigned bytes) const;
  void write(const Number& index, unsigned bytes, Scalar value) const;
  Number object_at(const Number& index) const { return fetch(object_, index, Range::of_objects()); }

 private:
  unsigned width() const { return 8 * plan_.segment.cell; }
  Slot slot() const { return {width(), plan_.segment.shape}; }
  Number all_bits() const { return Range::of_bits(width(), false).high; }
  unsigned first_bit_of(unsigned cell, unsigned count) const;
  Number fetch(const std::string& column, const Number& index, const Range& range) const;
  void put(const std::string& column, const Number& index, const Number& value) const;
  Number undefined_at(const Number& index) const;
  void fill(const std::string& column, const Number& count,
            const std::vector<Number>& values) const;
  void make_arbitrary(const Number& count, const Input& input) const;
  void write_cell(const Number& index, const Scalar& value) const;

  Code& code_;
  Plan plan_;
  std::string bits_;
  std::string object_;
  // Arrays start as zeros, so it holds the written bits if none start so, and else the others.
  std::string shadow_;
  // The cells before this one are written, whatever the shadow says. A loop that fills an array
  // then needs only a linear invariant.
  std::string filled_;
};

}  // namespace polycert::c
