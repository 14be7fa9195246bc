#include "trusted/w/builtins.hpp"

#include "trusted/w/floats.hpp"

namespace certcheck::w {

namespace {

using Bits = Integer::Bits;

constexpr Signature kSignatures[] = {
    {"unsigned", Function::Unsigned, 1, 256},
    {"signed", Function::Signed, 1, 256},
    {"bit_and", Function::BitAnd, 2, Integer::kWordBits},
    {"bit_or", Function::BitOr, 2, Integer::kWordBits},
    {"bit_xor", Function::BitXor, 2, Integer::kWordBits},
    {"shift_left", Function::ShiftLeft, 2, 256},
    {"shift_right", Function::ShiftRight, 2, 256},
    {"float_add", Function::FloatAdd, 2},
    {"float_subtract", Function::FloatSubtract, 2},
    {"float_multiply", Function::FloatMultiply, 2},
    {"float_divide", Function::FloatDivide, 2},
    {"float_remainder", Function::FloatRemainder, 2},
    {"float_sqrt", Function::FloatSqrt, 1},
    {"float_compare", Function::FloatCompare, 2},
    {"float_from_integer", Function::FloatFromInteger, 1},
    {"float_to_integer", Function::FloatToInteger, 1},
    {"float_resize", Function::FloatResize, 1},
};

// The width is from 1 to that of a word.
Integer truncated(Bits bits, unsigned width) {
  return Integer::from_bits(bits & (~Bits{0} >> (Integer::kWordBits - width)));
}

Integer as_unsigned(const Integer& value, unsigned width) {
  if (width <= Integer::kWordBits) return truncated(value.low_bits(), width);
  return value.mod(Integer::power_of_two(width));
}

Integer as_signed(const Integer& value, unsigned width) {
  const Integer half = Integer::power_of_two(width - 1);
  return as_unsigned(value + half, width) - half;
}

size_t distance(const Integer& count, unsigned width) {
  return (Integer(0) <= count && count < width ? count : count.mod(width)).to_size();
}

Integer shifted_right(const Integer& value, size_t distance) {
  if (value.is_word() && distance < Integer::kWordBits) return value.to_word() >> distance;
  return value.div(Integer::power_of_two(distance));
}

}  // namespace

const Signature* signature_named(std::string_view name) {
  for (const Signature& signature : kSignatures) {
    if (signature.name == name) return &signature;
  }
  return nullptr;
}

Integer value_of(Builtin builtin, const Integer& a, const Integer& b) {
  const unsigned width = builtin.width;
  switch (builtin.function) {
    case Function::Unsigned: return as_unsigned(a, width);
    case Function::Signed: return as_signed(a, width);
    case Function::BitAnd: return truncated(a.low_bits() & b.low_bits(), width);
    case Function::BitOr: return truncated(a.low_bits() | b.low_bits(), width);
    case Function::BitXor: return truncated(a.low_bits() ^ b.low_bits(), width);
    case Function::ShiftLeft: return a * Integer::power_of_two(distance(b, width));
    case Function::ShiftRight: return shifted_right(a, distance(b, width));
    default: return floating_value_of(builtin, a, b);
  }
}

}  // namespace certcheck::w
