// Calls lose what belongs to a calling convention. There is one thread, so atomic operations become
// plain ones.
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/Transforms/Utils/LowerAtomic.h>

#include "analyzer/frontend/c/module/program.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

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
    // What the calling convention has cut up has no class, so nothing can read it or what follows.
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

// A function with no body may set `errno` or bring a stream to its end.
void disturb_library(CallInst& call, const Function& callee) {
  const StringRef name = callee.getName();
  if (callee.isIntrinsic() || name.starts_with(own_prefix) || name.contains("nondet")) return;
  Module& module = *call.getModule();
  if (uses_any(module, {"__errno_location", "__errno", "feof", "ferror"}))
    IRBuilder<>(&call).CreateCall(library_function(module, Twine(own_prefix) + "change_of_errno"));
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
      disturb_library(*call, *callee);
    } else if (call->getFunctionType()->isVarArg() && (callee == nullptr || callee->isVarArg())) {
      pack_arguments(*call);
    }
  }
}

}  // namespace polycert::c
