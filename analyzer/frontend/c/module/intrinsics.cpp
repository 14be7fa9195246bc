#include "analyzer/frontend/c/module/program.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

// The library fails a count of the zeros of 0. But `ffs` and `clrsb` make one, and so do `clzg` and
// `ctzg` with a second argument. Only Clang's names for the values tell these from `clz` and `ctz`.
void allow_zero(IntrinsicInst& count) {
  if (count.getIntrinsicID() != Intrinsic::ctlz && count.getIntrinsicID() != Intrinsic::cttz)
    return;
  if (!count.hasOneUser()) return;
  Value* operand = count.getArgOperand(0);
  const User* user = count.user_back();
  if (isa<CastInst, BinaryOperator>(user) && user->hasOneUser()) user = user->user_back();
  const bool has_fallback = isa<SelectInst>(user) && (user->getName().starts_with("ffs") ||
                                                      user->getName().starts_with("clzg") ||
                                                      user->getName().starts_with("ctzg"));
  const auto* choice = dyn_cast<SelectInst>(operand);
  const bool is_clrsb = choice != nullptr && choice->getCondition()->getName().starts_with("isneg");
  if (!has_fallback && !is_clrsb) return;
  IRBuilder<> builder(&count);
  Type* type = count.getType();
  Value* is_zero = builder.CreateIsNull(operand);
  count.setArgOperand(0, builder.CreateSelect(is_zero, ConstantInt::get(type, 1), operand));
  Use& use = *count.use_begin();
  builder.SetInsertPoint(count.getNextNode());
  use.set(
      builder.CreateSelect(is_zero, ConstantInt::get(type, type->getIntegerBitWidth()), &count));
}

// Null if the library has none.
Value* call_library(IntrinsicInst& call, IRBuilder<>& builder) {
  Module& module = *call.getModule();
  Type* type = call.getType();
  const StringRef base = Intrinsic::getBaseName(call.getIntrinsicID()).split('.').second;
  if (type->isIntegerTy() && type->getIntegerBitWidth() <= 64) {
    Function* function = library_function(module, Twine(own_prefix) + base);
    if (function == nullptr) return nullptr;
    Value* width = ConstantInt::get(function->getArg(1)->getType(), type->getIntegerBitWidth());
    Value* operand = builder.CreateZExt(call.getArgOperand(0), builder.getInt64Ty());
    return builder.CreateTrunc(builder.CreateCall(function, {operand, width}), type);
  }
  const StringRef name = base == "minnum" ? "fmin" : base == "maxnum" ? "fmax" : base;
  for (const char* suffix : {"", "f", "l"}) {
    Function* function = library_function(module, name + suffix);
    if (function == nullptr || function->getFunctionType() != call.getFunctionType()) continue;
    return builder.CreateCall(function, SmallVector<Value*>(call.args()));
  }
  return nullptr;
}

}  // namespace

void simplify_intrinsic(IntrinsicInst& call) {
  allow_zero(call);
  IRBuilder<> builder(&call);
  Type* pointer = builder.getPtrTy();
  switch (call.getIntrinsicID()) {
    case Intrinsic::vastart:
      builder.CreateStore(call_marker(builder, Marker::arguments, pointer), call.getArgOperand(0));
      return replace(call, nullptr);
    case Intrinsic::vacopy:
      builder.CreateStore(builder.CreateLoad(pointer, call.getArgOperand(1)),
                          call.getArgOperand(0));
      return replace(call, nullptr);
    case Intrinsic::vaend:
      builder.CreateStore(Constant::getNullValue(pointer), call.getArgOperand(0));
      return replace(call, nullptr);
    case Intrinsic::trap:
    case Intrinsic::debugtrap:
      return replace(call, call_marker(builder, Marker::exit, builder.getVoidTy()));
    case Intrinsic::threadlocal_address:
    case Intrinsic::expect: return replace(call, call.getArgOperand(0));
    // The marker `leave` ends an array of variable length.
    case Intrinsic::stacksave:
    case Intrinsic::stackrestore:
    case Intrinsic::prefetch:
    case Intrinsic::is_constant:
      return replace(call, call.use_empty() ? nullptr : Constant::getNullValue(call.getType()));
    case Intrinsic::abs: {
      Value* number = call.getArgOperand(0);
      return replace(call, builder.CreateSelect(builder.CreateIsNeg(number),
                                                builder.CreateNSWNeg(number), number));
    }
    case Intrinsic::fabs: return;
    default:
      if (Value* result = call_library(call, builder)) replace(call, result);
  }
}

}  // namespace polycert::c
