// Machine integers on unbounded ones. A number stands for the bit pattern that it is congruent to,
// and is brought into the signed or the unsigned range only where an operation needs that.
#pragma once

#include "analyzer/frontend/c/guess/guesses.hpp"
#include "analyzer/frontend/c/lowering/code.hpp"

namespace polycert::c {

// An integer, a float's bit pattern, or a pointer. With an object, it is that object's address plus
// `bits`; no run learns what the address is.
struct Scalar {
  unsigned width = 0;
  Number bits;
  Number object;           // 0 for none.
  Number undefined;        // Not 0 if some bits were never written. From memory, it is their mask.
  ObjectId known = 0;      // The object, where it is named and so surely alive.
  bool is_offset = false;  // `bits` is the offset itself, and not just congruent to it.
};

Range range_of(View view, unsigned width);
Number wrapped(Code& code, const Number& value, unsigned width, bool is_signed);
Number offset_of(Code& code, const Scalar& pointer);

// Null, a field of it, or a mark such as -1. Any other number with no object may be any object's
// address.
Number is_near_null(Code& code, const Scalar& pointer);

// Rounds down.
Number shifted_right(Code& code, const Number& value, unsigned count);
Number is_multiple(const Number& value, unsigned power_of_two);
// With the guess that nothing is left over.
Number in_units(Code& code, const Number& offset, unsigned power_of_two);

enum class Bitwise : std::uint8_t { bit_and, bit_or, bit_xor };
Number bitwise(Code& code, Bitwise op, const Number& a, const Number& b, unsigned width);

// For a use that needs every bit: the check `uninitialized`, or without it an arbitrary value.
Scalar defined(Code& code, Scalar value, const std::string& name = "a value");
// A global that is 1 once `plain` has dropped an object.
constexpr const char* has_lost_address = "_has_lost_address";
// The number, where an address is taken to be arbitrary.
Number plain(Code& code, const Scalar& value);

// The variables that hold a scalar: its bits, then perhaps its object, then perhaps `undefined`.
struct Slot {
  unsigned width = 0;
  Shape shape;
  bool may_be_undefined = false;

  std::size_t size() const { return 1 + (shape.may_point ? 1 : 0) + (may_be_undefined ? 1 : 0); }
  std::vector<Number> pack(Code& code, Scalar value) const;
  Scalar unpack(const std::string* names) const;
};

}  // namespace polycert::c
