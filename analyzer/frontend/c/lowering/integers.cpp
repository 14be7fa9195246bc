#include <fmt/format.h>

#include "analyzer/frontend/c/lowering/operations.hpp"

namespace polycert::c {

using llvm::ICmpInst;
using llvm::Instruction;

namespace {

Number product(Code& code, const Number& a, const Number& b) {
  if (a.is_constant()) return b.times(a.constant());
  if (b.is_constant()) return a.times(b.constant());
  return code.compute(a.operand() + " * " + b.operand(),
                      a.times(b.range().low).range().join(a.times(b.range().high).range()));
}

Number exact_result(Code& code, unsigned opcode, const Number& a, const Number& b) {
  return opcode == Instruction::Add   ? a + b
         : opcode == Instruction::Sub ? a - b
                                      : product(code, a, b);
}

Number fitting(Code& code, const Number& value, unsigned width) {
  code.check(CheckKind::overflow, is_within(value, Range::of_bits(width, true)));
  return value.within(Range::of_bits(width, true));
}

// Add, Sub and Mul. Clang flags them `nsw` on C's signed types.
Number ring_operation(Code& code, const llvm::BinaryOperator& operation, const Number& a,
                      const Number& b, unsigned width) {
  // A long chain would otherwise leave the machine's words.
  const auto operand = [&](const Number& n) {
    const bool is_modest =
        !operation.hasNoUnsignedWrap() && Range::of_bits(width + 2, true).contains(n.range());
    return operation.hasNoSignedWrap() || !is_modest
               ? wrapped(code, n, width, operation.hasNoSignedWrap())
               : n;
  };
  const Number left = operand(a);
  const Number result = exact_result(code, operation.getOpcode(), left, operand(b));
  if (operation.hasNoSignedWrap()) return fitting(code, result, width);
  // Clang flags only the product of an array's variable lengths so.
  if (operation.hasNoUnsignedWrap()) {
    code.check(CheckKind::bounds, is_within(result, Range::of_bits(width, false)));
  }
  return result;
}

Number division(Code& code, const llvm::BinaryOperator& operation, Number a, Number b,
                unsigned width) {
  const unsigned opcode = operation.getOpcode();
  const bool is_signed = opcode == Instruction::SDiv || opcode == Instruction::SRem;
  const bool is_quotient = opcode == Instruction::SDiv || opcode == Instruction::UDiv;
  const Range type = Range::of_bits(width, is_signed);
  a = wrapped(code, a, width, is_signed);
  b = wrapped(code, b, width, is_signed);
  code.check(CheckKind::division, !equal(b, 0));
  if (is_signed) code.check(CheckKind::overflow, !(equal(a, type.low) && equal(b, -1)));
  if (b.is(0)) return 0;
  if (b.is_constant()) {
    if (const std::optional<Number> exact = a.divided_by(b.constant()))
      return is_quotient ? *exact : 0;
    if (a.is_constant())
      return is_quotient ? a.constant() / b.constant() : a.constant() % b.constant();
  }
  const Range& dividend = a.range();
  const Integer size = std::max(abs(dividend.low), abs(dividend.high));
  const Integer rest = std::min(size, std::max(abs(b.range().low), abs(b.range().high)) - 1);
  Range range{dividend.low < 0 ? -rest : 0, dividend.high > 0 ? rest : 0};
  if (is_quotient) range = {dividend.low < 0 || b.range().low < 0 ? -size : 0, size};
  if (is_quotient && b.is_constant() && b.constant() > 0)
    range = {dividend.low / b.constant(), dividend.high / b.constant()};
  return code.compute(a.operand() + (is_quotient ? " / " : " mod ") + b.operand(), range)
      .within(type);
}

// UBSan has checked the count by now, before Clang converted it.
Number shift(Code& code, const llvm::BinaryOperator& operation, Number a, const Number& b,
             unsigned width) {
  const bool is_left = operation.getOpcode() == Instruction::Shl;
  const bool is_signed =
      is_left ? operation.hasNoSignedWrap() : operation.getOpcode() == Instruction::AShr;
  if (is_signed || !is_left || !Range::of_bits(width + 1, true).contains(a.range()))
    a = wrapped(code, a, width, is_signed);
  // The count matters modulo the width only, so it need not be wrapped where that divides 2^width.
  const Number count =
      b.is_constant() || !std::has_single_bit(width) ? wrapped(code, b, width, false) : b;
  Number result;
  if (count.is_constant()) {
    const unsigned places = (count.constant() % width).small();
    result = is_left ? a.times(Integer::power_of_two(places)) : shifted_right(code, a, places);
  } else {
    const Range range =
        a.range().join(is_left ? a.times(Integer::power_of_two(width - 1)).range() : Range{0, 0});
    result = code.compute(fmt::format("shift_{}({}, {}, {})", is_left ? "left" : "right", a.text(),
                                      count.text(), width),
                          range);
  }
  if (!is_left || !is_signed) return result;
  const Range natural = Range::of_bits(width - 1, false);
  code.check(CheckKind::overflow, is_within(result, natural));
  return result.within(natural);
}

Number number_operation(Code& code, const llvm::BinaryOperator& operation, const Number& a,
                        const Number& b, unsigned width) {
  if (operation.isIntDivRem()) return division(code, operation, a, b, width);
  if (operation.isShift()) return shift(code, operation, a, b, width);
  switch (operation.getOpcode()) {
    case Instruction::And: return bitwise(code, Bitwise::bit_and, a, b, width);
    case Instruction::Or: return bitwise(code, Bitwise::bit_or, a, b, width);
    case Instruction::Xor: return bitwise(code, Bitwise::bit_xor, a, b, width);
    default: return ring_operation(code, operation, a, b, width);
  }
}

// Only so near its object is an address sure not to wrap around. A plain number is exact anywhere.
Number is_near_object(Code& code, const Scalar& address) {
  return equal(address.object, 0) ||
         is_within(offset_of(code, address), Range::of_bits(address.width / 2 + 1, true));
}

// With no object, offsets are addresses, which wrap around.
void require_plain_offsets(Code& code, const Scalar& a, const Number& left, const Number& right) {
  const Integer half = Integer::power_of_two(a.width - 1);
  const auto both_within = [&](const Range& range) {
    return is_within(left, range) && is_within(right, range);
  };
  code.guess(!equal(a.object, 0) || both_within({0, half - 1}) || both_within({-half, -1}),
             "constant addresses in different halves of memory");
}

// The power of two modulo which the operation takes or rounds this operand, or else 0.
unsigned period_of(const llvm::User& user, const llvm::Value* operand) {
  const auto* operation = llvm::dyn_cast<llvm::BinaryOperator>(&user);
  if (operation == nullptr || operation->getOperand(0) != operand) return 0;
  const auto* constant = llvm::dyn_cast<llvm::ConstantInt>(operation->getOperand(1));
  if (constant == nullptr || constant->getBitWidth() > 64) return 0;
  std::uint64_t period = constant->getSExtValue();
  if (operation->getOpcode() == Instruction::And) {
    period = constant->isNegative() ? -period : period + 1;
  } else if (operation->getOpcode() != Instruction::URem) {
    return 0;
  }
  constexpr std::uint64_t largest_alignment = 16;
  return period <= largest_alignment && std::has_single_bit(period) ? period : 0;
}

// The arithmetic on an address whose result does not depend on where its object lies.
std::optional<Scalar> address_operation(Code& code, const Objects& objects,
                                        const llvm::BinaryOperator& operation, const Scalar& a,
                                        const Scalar& b) {
  const unsigned width = a.width;
  if (width != objects.pointer_width() || (a.object.is(0) && b.object.is(0))) return std::nullopt;
  const unsigned opcode = operation.getOpcode();
  // The low bits are those of the offset, as far as the object is aligned.
  const auto require_alignment = [&](const Scalar& address, unsigned period) {
    code.guess(at_most(period, objects.alignment_of(address)),
               "the low bits of an address that may be unaligned");
  };
  if (opcode == Instruction::Add && a.object.is(0))
    return address_operation(code, objects, operation, b, a);
  if (opcode == Instruction::Add || (opcode == Instruction::Sub && b.object.is(0))) {
    const Scalar sum{width, ring_operation(code, operation, a.bits, plain(code, b), width),
                     a.object};
    if (operation.hasNoSignedWrap())
      code.guess(is_near_object(code, sum), "an address that may overflow");
    return sum;
  }
  // `-address % 8` is the distance to the next boundary.
  if (opcode == Instruction::Sub && a.object.is(0) && operation.hasOneUser()) {
    if (const unsigned period = period_of(*operation.user_back(), &operation)) {
      require_alignment(b, period);
      return Scalar{width, a.bits - b.bits};
    }
  }
  if (opcode == Instruction::Sub) {
    const Number difference = ring_operation(code, operation, a.bits, b.bits, width);
    return Scalar{width, plain(code, {width, difference, !equal(a.object, b.object)})};
  }
  const unsigned period = period_of(operation, operation.getOperand(0));
  if (period == 0) return std::nullopt;
  require_alignment(a, period);
  const bool rounds_down = b.bits.constant() < 0;
  return Scalar{width, number_operation(code, operation, a.bits, b.bits, width),
                rounds_down ? a.object : 0};
}

Number compare(ICmpInst::Predicate predicate, const Number& a, const Number& b) {
  if (ICmpInst::isEquality(predicate))
    return predicate == ICmpInst::ICMP_EQ ? equal(a, b) : !equal(a, b);
  if (ICmpInst::isLT(predicate)) return less(a, b);
  if (ICmpInst::isLE(predicate)) return at_most(a, b);
  return ICmpInst::isGT(predicate) ? less(b, a) : at_most(b, a);
}

Number compare_numbers(Code& code, ICmpInst::Predicate predicate, const Number& a, const Number& b,
                       unsigned width) {
  const Range signed_range = Range::of_bits(width, true);
  const auto is_signed = [&](const Number& n) {
    return n.is_constant() || signed_range.contains(n.range());
  };
  const bool is_upper_bound = predicate == ICmpInst::ICMP_ULT || predicate == ICmpInst::ICMP_ULE;
  // This is how UBSan tests a signed index.
  if (is_upper_bound && signed_range.contains(a.range()) &&
      Range::of_bits(width - 1, false).contains(b.range())) {
    return at_most(0, a) && compare(predicate, a, b);
  }
  const bool as_signed = ICmpInst::isEquality(predicate) ? width > 1 && is_signed(a) && is_signed(b)
                                                         : ICmpInst::isSigned(predicate);
  const Number left = wrapped(code, a, width, as_signed);
  return compare(predicate, left, wrapped(code, b, width, as_signed));
}

}  // namespace

std::optional<Scalar> integer_operation(Code& code, const Objects& objects,
                                        const llvm::BinaryOperator& operation, const Scalar& a,
                                        const Scalar& b) {
  // Neighbouring bit-fields share one integer, which may be wider than any of C's.
  const unsigned widest = operation.getName().starts_with("bf.") ? 256 : 128;
  if (!operation.getType()->isIntegerTy() || a.width > widest) return std::nullopt;
  if (operation.getName().starts_with("sub.ptr.sub")) {
    code.check(CheckKind::pointer, equal(a.object, b.object));
    const Number left = offset_of(code, a);
    const Number right = offset_of(code, b);
    require_plain_offsets(code, a, left, right);
    return Scalar{a.width, left - right, 0, 0, 0, true};
  }
  if (operation.getName().starts_with("sub.ptr.div") && a.is_offset && b.bits.is_constant() &&
      !b.bits.is(0)) {
    if (const auto exact = a.bits.divided_by(b.bits.constant())) return Scalar{a.width, *exact};
  }
  if (!operation.getName().starts_with("bf.")) {
    if (auto address = address_operation(code, objects, operation, a, b)) return address;
  }
  const Number left = plain(code, a);
  Scalar result{a.width, number_operation(code, operation, left, plain(code, b), a.width)};
  // A bit-field is cut out of its storage by masks and shifts, and put back by an `or`.
  result.undefined = a.undefined;
  if (!a.undefined.is(0) && operation.getOpcode() != Instruction::Or) {
    result.undefined = wrapped(
        code, number_operation(code, operation, a.undefined, b.bits, a.width), a.width, false);
  }
  return result;
}

Scalar integer_comparison(Code& code, const ICmpInst& comparison, const Scalar& a,
                          const Scalar& b) {
  const ICmpInst::Predicate predicate = comparison.getPredicate();
  const bool is_pointer = comparison.getOperand(0)->getType()->isPointerTy();
  const unsigned pointer_width = comparison.getDataLayout().getPointerSizeInBits();
  if ((a.object.is(0) && b.object.is(0)) || a.width != pointer_width) {
    const Number left = plain(code, a);
    return {1, compare_numbers(code, predicate, left, plain(code, b), a.width)};
  }
  const Number is_same_object = equal(a.object, b.object);
  const Number left = offset_of(code, a);
  const Number right = offset_of(code, b);
  if (comparison.isEquality()) {
    // An offset wraps only after it has gone all the way round.
    const Integer period = Integer::power_of_two(a.width);
    const bool is_null = left.is(0) || right.is(0);
    if (!is_null)
      code.guess(!equal(a.object, 0) || is_within(left - right, {1 - period, period - 1}),
                 "a constant address that wraps around");
    const Number is_same = is_same_object && equal(left, right);
    return {1, predicate == ICmpInst::ICMP_EQ ? is_same : !is_same};
  }
  const Number result = compare(predicate, left, right);
  if (is_pointer) {
    code.check(CheckKind::pointer, is_same_object);
    require_plain_offsets(code, a, left, right);
    return {1, result};
  }
  // With no object these are plain numbers, whose signed order may not be the one that is asked
  // for.
  const Number is_reversed =
      comparison.isUnsigned() ? equal(a.object, 0) && !equal(less(left, 0), less(right, 0)) : 0;
  const Number is_known = is_same_object && is_near_object(code, a) && is_near_object(code, b);
  return {1, plain(code, {1, bitwise(code, Bitwise::bit_xor, result, is_reversed, 1), !is_known})};
}

std::optional<Scalar> conversion(Code& code, const llvm::CastInst& cast, const Scalar& a,
                                 unsigned width) {
  switch (cast.getOpcode()) {
    case Instruction::PtrToInt:
    case Instruction::IntToPtr:
    case Instruction::BitCast:
    case Instruction::AddrSpaceCast:
    case Instruction::Trunc:
    case Instruction::ZExt:
    case Instruction::SExt: break;
    default: return std::nullopt;
  }
  if (width == a.width) return a;
  const Number bits = plain(code, a);
  if (width == 1) return Scalar{1, wrapped(code, bits, 1, false)};
  return Scalar{width, width < a.width
                           ? bits
                           : wrapped(code, bits, a.width, cast.getOpcode() == Instruction::SExt)};
}

std::vector<Scalar> flagged_operation(Code& code, const llvm::WithOverflowInst& operation,
                                      const Scalar& a, const Scalar& b) {
  const Number left = wrapped(code, plain(code, a), a.width, operation.isSigned());
  const Number right = wrapped(code, plain(code, b), a.width, operation.isSigned());
  const Number result = exact_result(code, operation.getBinaryOp(), left, right);
  return {{a.width, result},
          {1, !is_within(result, Range::of_bits(a.width, operation.isSigned()))}};
}

}  // namespace polycert::c
