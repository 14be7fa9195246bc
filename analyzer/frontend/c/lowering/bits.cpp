#include "analyzer/frontend/c/lowering/bits.hpp"

#include <fmt/format.h>

#include <bit>

namespace polycert::c {
namespace {

Integer power(unsigned exponent) { return Integer::power_of_two(exponent); }

// The bits from `low` up to `high`, if the mask is those and no others.
std::optional<std::pair<unsigned, unsigned>> run_of_ones(const Integer& mask) {
  const unsigned high = mask.bits();
  const Integer rest = power(high) - mask;
  if (rest != power(rest.bits() - 1)) return std::nullopt;
  return std::pair(rest.bits() - 1, high);
}

Number masked(Code& code, const Number& value, unsigned low, unsigned high) {
  if (low == high) return 0;
  return wrapped(code, shifted_right(code, value, low), high - low, false).times(power(low));
}

Integer on_constants(Bitwise op, Integer a, Integer b) {
  const Integer sum = a + b;
  Integer common = 0;
  for (Integer bit = 1; !a.is_zero() && !b.is_zero(); bit *= 2, a /= 2, b /= 2)
    common += bit * (a % 2) * (b % 2);
  return op == Bitwise::bit_and ? common : sum - common * (op == Bitwise::bit_or ? 1 : 2);
}

}  // namespace

Range range_of(View view, unsigned width) {
  return view == View::as_offset ? Range::of_offsets()
                                 : Range::of_bits(width, view == View::as_signed);
}

Number wrapped(Code& code, const Number& value, unsigned width, bool is_signed) {
  const Range range = Range::of_bits(width, is_signed);
  const Integer period = power(width);
  const Integer lowest_lap = floor_div(value.range().low - range.low, period);
  const Integer highest_lap = floor_div(value.range().high - range.low, period);
  if (lowest_lap == highest_lap) return value - lowest_lap * period;
  if (lowest_lap < -1 || highest_lap > 1) {
    return code.compute(
        fmt::format("{}({}, {})", is_signed ? "signed" : "unsigned", value.text(), width), range);
  }
  // A correction under a test: where the test is proved false, the arithmetic stays linear.
  const std::string name = code.compute(value.text(), range).operand();
  const auto correct = [&](const char* test, const Integer& bound, const char* sign) {
    code.line(fmt::format("if {0} {1} {2} then {0} := {0} {3} {4} fi", name, test, bound.str(),
                          sign, period.str()),
              Origin::Role::representation);
  };
  if (lowest_lap < 0) correct("<", range.low, "+");
  if (highest_lap > 0) correct(">", range.high, "-");
  return {name, range};
}

Number offset_of(Code& code, const Scalar& pointer) {
  return pointer.is_offset ? pointer.bits : wrapped(code, pointer.bits, pointer.width, true);
}

Number is_near_null(Code& code, const Scalar& pointer) {
  const int page = pointer.width > 16 ? 4096 : 32;
  return equal(pointer.object, 0) && is_within(offset_of(code, pointer), {-page, page - 1});
}

Number shifted_right(Code& code, const Number& value, unsigned count) {
  if (const std::optional<Number> exact = value.divided_by(power(count))) return *exact;
  const Range range{floor_div(value.range().low, power(count)),
                    floor_div(value.range().high, power(count))};
  if (range.low == range.high) return range.low;
  return code.compute(
      fmt::format("shift_right({}, {}, {})", value.text(), count, std::max(count + 1, 64U)), range);
}

Number is_multiple(const Number& value, unsigned power_of_two) {
  if ((value - value.constant()).divided_by(power_of_two))
    return (value.constant() % power_of_two).is_zero() ? 1 : 0;
  return {fmt::format("(unsigned({}, {}) = 0)", value.text(), std::countr_zero(power_of_two)),
          {0, 1}};
}

Number in_units(Code& code, const Number& offset, unsigned power_of_two) {
  if (!std::has_single_bit(power_of_two)) throw std::logic_error("a unit is no power of two");
  code.guess(is_multiple(offset, power_of_two), "an offset that is not on the boundary of a cell");
  return shifted_right(code, offset, std::countr_zero(power_of_two));
}

Number bitwise(Code& code, Bitwise op, const Number& a, const Number& b, unsigned width) {
  if (a.is_constant() && !b.is_constant()) return bitwise(code, op, b, a, width);
  const Range natural = Range::of_bits(width, false);
  const Range truth{0, 1};
  const Number right = b.is_constant() ? wrapped(code, b, width, false) : b;
  if (a.is_constant())
    return on_constants(op, wrapped(code, a, width, false).constant(), right.constant());
  if (truth.contains(a.range()) && truth.contains(right.range())) {
    if (op == Bitwise::bit_xor) return right.is(1) ? !a : !equal(a, right);
    return op == Bitwise::bit_and ? a && right : a || right;
  }
  if (right.is(natural.high))
    return op == Bitwise::bit_and ? a : op == Bitwise::bit_or ? right : Number(-1) - a;
  if (const auto run = right.is_constant() ? run_of_ones(right.constant()) : std::nullopt) {
    if (op == Bitwise::bit_and) return masked(code, a, run->first, run->second);
    if (right.is(0)) return a;
  }
  // Fewer bits make a smaller formula.
  const auto bits_in = [&](const Number& n) -> unsigned {
    return natural.contains(n.range()) ? std::max<unsigned>(n.range().high.bits(), 1) : width;
  };
  for (const auto& [high, low] : {std::pair(a, right), std::pair(right, a)}) {
    if (op != Bitwise::bit_and && bits_in(low) < width && high.divided_by(power(bits_in(low))))
      return high + low;
  }
  const unsigned used = op == Bitwise::bit_and ? std::min(bits_in(a), bits_in(right))
                                               : std::max(bits_in(a), bits_in(right));
  // The functions of `.w` take no more.
  constexpr unsigned widest = 128;
  if (used > widest) {
    const Number left = code.copy(a);
    const Number high = shifted_right(code, left, widest);
    const Number upper = bitwise(code, op, high, shifted_right(code, right, widest), used - widest);
    const Number lower = bitwise(code, op, left, right, widest);
    return wrapped(code, lower, widest, false) + upper.times(power(widest));
  }
  constexpr std::array names{"bit_and", "bit_or", "bit_xor"};
  return code.compute(
      fmt::format("{}({}, {}, {})", names[static_cast<int>(op)], a.text(), right.text(), used),
      Range::of_bits(used, false));
}

Scalar defined(Code& code, Scalar value, const std::string& name) {
  const Number is_written = equal(std::exchange(value.undefined, 0), 0);
  if (is_written.is(1)) return value;
  if (code.checks(CheckKind::uninitialized)) {
    code.check(CheckKind::uninitialized, is_written);
    return value;
  }
  const Range range = Range::of_bits(value.width, value.bits.range().low < 0);
  value.bits = code.compute(value.bits.text(), value.bits.range().join(range));
  code.when(!is_written, [&] {
    code.assign(value.bits.operand(), code.input({Input::Kind::uninitialized, name}, range));
  });
  return value;
}

Number plain(Code& code, const Scalar& value) {
  if (value.object.is(0)) return value.bits;
  const Range range = Range::of_bits(value.width, value.bits.range().low < 0);
  Number result = code.compute(value.bits.text(), value.bits.range().join(range));
  code.when(!equal(value.object, 0), [&] {
    code.assign(result.operand(),
                code.input({Input::Kind::approximation, "the value of an address"}, range));
    code.assign(has_lost_address, 1);
  });
  return result;
}

std::vector<Number> Slot::pack(Code& code, Scalar value) const {
  if (!may_be_undefined) value = defined(code, value);
  if (!shape.may_point) value.bits = plain(code, value);
  std::vector<Number> parts;
  if (shape.view == View::as_offset) {
    parts.push_back(in_units(code, offset_of(code, value), shape.unit));
  } else {
    parts.push_back(wrapped(code, value.bits, width, shape.view == View::as_signed));
  }
  if (shape.may_point) parts.push_back(value.object);
  if (may_be_undefined) parts.push_back(value.undefined);
  return parts;
}

Scalar Slot::unpack(const std::string* names) const {
  Scalar value{width, Number(*names++, range_of(shape.view, width))};
  value.is_offset = shape.view == View::as_offset;
  if (value.is_offset) value.bits = value.bits.times(shape.unit);
  if (shape.may_point) value.object = {*names++, Range::of_objects()};
  if (may_be_undefined) value.undefined = {*names, Range::of_bits(width, false)};
  return value;
}

}  // namespace polycert::c
