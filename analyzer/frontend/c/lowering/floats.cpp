// A float is its bit pattern, on which `.w` has IEEE 754's operations.
#include <fmt/format.h>

#include "analyzer/frontend/c/lowering/operations.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using llvm::Instruction;

namespace {

const char* name_of_arithmetic(const Instruction& operation) {
  switch (operation.getOpcode()) {
    case Instruction::FAdd: return "add";
    case Instruction::FSub: return "subtract";
    case Instruction::FMul: return "multiply";
    case Instruction::FDiv: return "divide";
    case Instruction::FRem: return "remainder";
    default: break;
  }
  const std::optional<Marker> marker = marker_of(operation);
  if (marker == Marker::fmod || marker == Marker::fmodf || marker == Marker::fmodl)
    return "remainder";
  return marker == Marker::sqrt || marker == Marker::sqrtf || marker == Marker::sqrtl ? "sqrt"
                                                                                      : nullptr;
}

// LLVM's predicate has a bit for each outcome that satisfies it.
Number comparison(Code& code, unsigned predicate, const Number& a, const Number& b,
                  unsigned width) {
  const Number outcome =
      code.compute(fmt::format("float_compare({}, {}, {})", a.text(), b.text(), width), {0, 3});
  constexpr std::array bits{llvm::CmpInst::FCMP_OLT, llvm::CmpInst::FCMP_OEQ,
                            llvm::CmpInst::FCMP_OGT, llvm::CmpInst::FCMP_UNO};
  Number holds = 0;
  for (int i = 0; i < 4; ++i) {
    if ((predicate & bits[i]) != 0) holds = holds || equal(outcome, i);
  }
  return holds;
}

// `llvm.is.fpclass`. Magnitudes are in the order of their bit patterns.
Number is_of_class(Code& code, const Number& a, unsigned classes, unsigned width) {
  const unsigned fraction = width == 32 ? 23 : width == 64 ? 52 : 63;
  const Integer top = Integer::power_of_two(width - 1);
  const Integer infinity = top - Integer::power_of_two(fraction);
  const Integer normal = Integer::power_of_two(width == 80 ? 64 : fraction);
  const Integer quiet = infinity + Integer::power_of_two(fraction - 1);
  const Number size = wrapped(code, a, width - 1, false);
  const Number is_negative = at_most(top, wrapped(code, a, width, false));
  const std::pair<unsigned, Range> table[] = {{llvm::fcZero, {0, 0}},
                                              {llvm::fcSubnormal, {1, normal - 1}},
                                              {llvm::fcNormal, {normal, infinity - 1}},
                                              {llvm::fcInf, {infinity, infinity}},
                                              {llvm::fcSNan, {infinity + 1, quiet - 1}},
                                              {llvm::fcQNan, {quiet, top - 1}}};
  Number holds = 0;
  for (const auto& [both, range] : table) {
    const unsigned wanted = classes & both;
    if (wanted == 0) continue;
    const Number has_sign = wanted == both                     ? 1
                            : (wanted & llvm::fcNegative) != 0 ? is_negative
                                                               : !is_negative;
    holds = holds || (has_sign && is_within(size, range));
  }
  return holds;
}

}  // namespace

bool is_float(const llvm::Type& type) {
  return type.isFloatTy() || type.isDoubleTy() || type.isX86_FP80Ty();
}

std::optional<Scalar> float_operation(Code& code, const Instruction& operation,
                                      const std::vector<Scalar>& operands, unsigned width) {
  const unsigned opcode = operation.getOpcode();
  const bool is_from_integer = opcode == Instruction::SIToFP || opcode == Instruction::UIToFP;
  if (operands.empty() ||
      !is_float(*(is_from_integer ? &operation : operation.getOperand(0))->getType()))
    return std::nullopt;
  if (llvm::isa<llvm::FPMathOperator>(operation) && operation.getFastMathFlags().any())
    return std::nullopt;
  const unsigned from = operands[0].width;
  const Number a = plain(code, operands[0]);
  const auto rounded = [&](const std::string& call) {
    return Scalar{width, code.compute(fmt::format("float_{}, {})", call, width),
                                      Range::of_bits(width, false))};
  };
  if (const char* name = name_of_arithmetic(operation)) {
    const std::string second = operands.size() > 1 ? ", " + plain(code, operands[1]).text() : "";
    return rounded(fmt::format("{}({}{}", name, a.text(), second));
  }
  if (is_from_integer)
    return rounded("from_integer(" + wrapped(code, a, from, opcode == Instruction::SIToFP).text());
  if ((opcode == Instruction::FPExt || opcode == Instruction::FPTrunc) &&
      is_float(*operation.getType())) {
    return rounded(fmt::format("resize({}, {}", a.text(), from));
  }
  if (opcode == Instruction::FPToSI || opcode == Instruction::FPToUI) {
    const Integer limit = Integer::power_of_two(128);
    const Number whole =
        code.compute(fmt::format("float_to_integer({}, {})", a.text(), from), {-limit, limit});
    const Range type = Range::of_bits(width, opcode == Instruction::FPToSI);
    code.check(CheckKind::conversion, is_within(whole, type));
    return Scalar{width, whole.within(type)};
  }
  if (opcode == Instruction::FNeg) return Scalar{width, a + Integer::power_of_two(width - 1)};
  if (const auto* test = llvm::dyn_cast<llvm::FCmpInst>(&operation)) {
    return Scalar{1, comparison(code, test->getPredicate(), a, plain(code, operands[1]), from)};
  }
  const auto* call = llvm::dyn_cast<llvm::IntrinsicInst>(&operation);
  if (call != nullptr && call->getIntrinsicID() == llvm::Intrinsic::fabs)
    return Scalar{width, wrapped(code, a, width - 1, false)};
  if (call != nullptr && call->getIntrinsicID() == llvm::Intrinsic::is_fpclass) {
    return Scalar{1, is_of_class(code, a, operands[1].bits.constant().small(), from)};
  }
  return std::nullopt;
}

}  // namespace polycert::c
