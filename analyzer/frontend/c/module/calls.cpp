// Calls lose what belongs to a calling convention, and intrinsics that C can express go to the
// library. There is one thread, so atomic operations become plain ones.
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/Transforms/Utils/LowerAtomic.h>

#include "analyzer/frontend/c/module/program.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

void replace(CallInst& call, Value* result) {
  if (!call.use_empty()) call.replaceAllUsesWith(result);
  call.eraseFromParent();
}

IRBuilder<> at_start_of(Function& function) {
  return {&function.getEntryBlock(), function.getEntryBlock().begin()};
}

AllocaInst* copy_of(IRBuilder<>& builder, Value& original, Type* type, MaybeAlign alignment) {
  Function& function = *builder.GetInsertBlock()->getParent();
  AllocaInst* copy = at_start_of(function).CreateAlloca(type, nullptr, original.getName());
  copy->setAlignment(alignment.value_or(copy->getAlign()));
  builder.CreateMemCpy(copy, {}, &original, {}, *copy->getAllocationSize(function.getDataLayout()));
  return copy;
}

// The callee has a copy of its own.
void copy_structs_passed_by_value(Function& function) {
  for (llvm::Argument& parameter : function.args()) {
    if (!parameter.hasByValAttr()) continue;
    IRBuilder<> builder = at_start_of(function);
    const SmallVector<Use*> uses(make_pointer_range(parameter.uses()));
    AllocaInst* copy =
        copy_of(builder, parameter, parameter.getParamByValType(), parameter.getParamAlign());
    for (Use* use : uses) use->set(copy);
  }
}

// So has one with no body, which may write it.
void copy_structs_passed_by_value(CallInst& call) {
  IRBuilder<> builder(&call);
  for (unsigned i = 0; i < call.arg_size(); ++i) {
    if (!call.isByValArgument(i)) continue;
    call.setArgOperand(i, copy_of(builder, *call.getArgOperand(i), call.getParamByValType(i),
                                  call.getParamAlign(i)));
  }
}

// The variadic arguments become one pointer, to the slots that library/variadic.c reads.
void pack_arguments(CallInst& call) {
  constexpr unsigned slot = 32;
  const unsigned fixed = call.getFunctionType()->getNumParams();
  IRBuilder<> builder(&call);
  Type* bytes = ArrayType::get(builder.getInt8Ty(), slot * (call.arg_size() - fixed) + 1);
  AllocaInst* pack = at_start_of(*call.getFunction()).CreateAlloca(bytes, nullptr, "arguments");
  pack->setAlignment(Align(slot / 2));
  const auto store = [&](Value* value, unsigned offset) {
    builder.CreateStore(value, builder.CreateConstGEP1_32(builder.getInt8Ty(), pack, offset));
  };
  unsigned offset = 0;
  for (const Use& argument : drop_begin(call.args(), fixed)) {
    Type* type = argument->getType();
    const unsigned size = call.getDataLayout().getTypeAllocSize(type);
    // A struct has no class, so nothing can read it or what follows it.
    if (size > slot / 2 || type->isAggregateType() || type->isVectorTy() ||
        call.isByValArgument(argument.getOperandNo()))
      break;
    store(builder.getInt8(class_of_argument(size, type->isFloatingPointTy())), offset);
    store(argument, offset + slot / 2);
    offset += slot;
  }
  store(builder.getInt8(0), offset);
  std::vector<Value*> arguments(call.arg_begin(), call.arg_begin() + fixed);
  arguments.push_back(pack);
  CallInst* packed = builder.CreateCall(call.getFunctionType(), call.getCalledOperand(), arguments);
  packed->setAttributes(call.getAttributes());
  replace(call, packed);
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
    const auto is_for_ffs = [](const User* user) {
      return user->hasOneUser() && user->user_back()->getName().starts_with("ffs");
    };
    // `ffs` counts the zeros of 0 too, and discards the count.
    if (any_of(call.users(), is_for_ffs))
      operand = builder.CreateSelect(builder.CreateIsNull(operand), builder.getInt64(1), operand);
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

void simplify_intrinsic(IntrinsicInst& call) {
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

// These would run code that no call leads to, return twice, or may be null.
bool hides_control(const Function& function) {
  constexpr std::array names{"pthread_create", "thrd_create", "fork",
                             "signal",         "sigaction",   "longjmp",
                             "_longjmp",       "siglongjmp",  "swapcontext"};
  return function.isDeclaration() &&
         (function.hasFnAttribute(Attribute::ReturnsTwice) || function.hasExternalWeakLinkage() ||
          is_contained(names, function.getName()));
}

}  // namespace

void simplify_calls(const Program& program, Function& function) {
  copy_structs_passed_by_value(function);
  for (Instruction& instruction : make_early_inc_range(instructions(function))) {
    if (auto* exchange = dyn_cast<AtomicCmpXchgInst>(&instruction)) {
      if (exchange->isWeak()) program.refuse(instruction, "a weak compare-and-exchange");
      lowerAtomicCmpXchgInst(exchange);
    } else if (auto* update = dyn_cast<AtomicRMWInst>(&instruction)) {
      lowerAtomicRMWInst(update);
    }
  }
  for (CallInst* call : calls_in(function)) {
    Function* callee = callee_of(*call);
    if (callee != nullptr && callee->hasFnAttribute(library_attribute) && call->use_empty()) {
      // The same without a result, which would be an input.
      Function* quiet =
          library_function(program.module, Twine(own_prefix) + "quiet_" + callee->getName());
      if (quiet != nullptr) call->setCalledOperand(quiet);
    }
    if (auto* intrinsic = dyn_cast<IntrinsicInst>(call)) {
      simplify_intrinsic(*intrinsic);
    } else if (callee != nullptr && hides_control(*callee)) {
      program.refuse(*call, "'" + callee->getName().str() + "'");
    } else if (callee != nullptr && callee->isDeclaration()) {
      copy_structs_passed_by_value(*call);
    } else if (call->getFunctionType()->isVarArg() && (callee == nullptr || callee->isVarArg())) {
      pack_arguments(*call);
    }
  }
}

}  // namespace polycert::c
