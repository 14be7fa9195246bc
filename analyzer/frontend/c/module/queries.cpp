#include "analyzer/frontend/c/module/queries.hpp"

#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/DebugInfo.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Operator.h>

namespace polycert::c {

using namespace llvm;

Function* callee_of(const CallBase& call) {
  return dyn_cast<Function>(call.getCalledOperand()->stripPointerCasts());
}

std::optional<Marker> marker_of(const Value& value) {
  const auto* call = dyn_cast<CallInst>(&value);
  const Function* callee = call != nullptr ? callee_of(*call) : nullptr;
  if (callee == nullptr || !callee->isDeclaration()) return std::nullopt;
  return marker_named(callee->getName());
}

std::string c_name_of(const Value& value) {
  return value.getName().substr(0, value.getName().find_first_of(".#")).str();
}

std::vector<CallInst*> calls_in(Function& function) {
  std::vector<CallInst*> calls;
  for (Instruction& instruction : instructions(function)) {
    if (auto* call = dyn_cast<CallInst>(&instruction)) calls.push_back(call);
  }
  return calls;
}

bool is_variable(const Value& value) {
  const auto* slot = dyn_cast<AllocaInst>(&value);
  if (slot == nullptr || !slot->isStaticAlloca() || slot->isArrayAllocation()) return false;
  const Type* type = slot->getAllocatedType();
  if (!type->isIntOrPtrTy() && !type->isFloatingPointTy()) return false;
  return all_of(slot->users(), [&](const User* user) {
    if (const auto* store = dyn_cast<StoreInst>(user)) {
      return store->getValueOperand() != slot && store->getValueOperand()->getType() == type;
    }
    return isa<LoadInst>(user) ? user->getType() == type : marker_of(*user) == Marker::forget;
  });
}

bool is_captured(const Value& address) {
  return any_of(address.users(), [&](const User* user) {
    if (const auto* store = dyn_cast<StoreInst>(user)) return store->getValueOperand() == &address;
    if (isa<GetElementPtrInst>(user)) return is_captured(*user);
    return !isa<LoadInst, MemIntrinsic>(user) && marker_of(*user) != Marker::forget;
  });
}

bool is_shared_volatile(const Instruction& access, const Value& pointer) {
  const Value* object = &pointer;
  while (const auto* step = dyn_cast<GetElementPtrInst>(object)) object = step->getPointerOperand();
  return access.isVolatile() && (!isa<AllocaInst>(object) || is_captured(*object));
}

bool is_allocation(const Value& value) {
  const auto* call = dyn_cast<CallInst>(&value);
  const Function* callee = call != nullptr ? callee_of(*call) : nullptr;
  return marker_of(value) == Marker::allocate ||
         (callee != nullptr && callee->getName().starts_with(pointee_prefix));
}

unsigned scope_of(const AllocaInst& object) {
  StringRef name = object.getName();
  // Clang names every array of variable length alike.
  if (name.starts_with("vla")) {
    for (const DbgVariableRecord* record : findDVRDeclares(const_cast<AllocaInst*>(&object))) {
      name = record->getVariable()->getName();
    }
  }
  unsigned scope = 0;
  name.split('#').second.split('#').first.getAsInteger(10, scope);
  return scope;
}

const StoreInst* byte_copy_of(const LoadInst& load) {
  if (!load.getType()->isIntegerTy(8) || !load.hasOneUse()) return nullptr;
  const auto* store = dyn_cast<StoreInst>(load.user_back());
  const auto is_indirect = [](const Value* address) {
    return isa<LoadInst>(getUnderlyingObject(address));
  };
  return store != nullptr && is_indirect(load.getPointerOperand()) &&
                 is_indirect(store->getPointerOperand())
             ? store
             : nullptr;
}

bool is_raw(const LoadInst& load) {
  if (load.getName().starts_with("bf.load") || byte_copy_of(load) != nullptr) return true;
  const StringRef object = load.getPointerOperand()->stripInBoundsConstantOffsets()->getName();
  const auto moves = [&](const Use& use) {
    if (isa<ReturnInst>(use.getUser())) return object == "retval" || object == "retval.coerce";
    // Clang marks every argument `noundef` that is a scalar in C.
    const auto* call = dyn_cast<CallInst>(use.getUser());
    return call != nullptr && call->isArgOperand(&use) && !isa<IntrinsicInst>(call) &&
           !marker_of(*call) &&
           !call->paramHasAttr(call->getArgOperandNo(&use), Attribute::NoUndef);
  };
  return !load.use_empty() && all_of(load.uses(), moves);
}

std::vector<Leaf> leaves_of(Type* type, const DataLayout& layout) {
  if (type->isVoidTy()) return {};
  if (!type->isAggregateType()) return {{0, type}};
  auto* record = dyn_cast<StructType>(type);
  const std::uint64_t count =
      record != nullptr ? record->getNumElements() : type->getArrayNumElements();
  std::vector<Leaf> leaves;
  for (unsigned i = 0; i < count; ++i) {
    Type* part = GetElementPtrInst::getTypeAtIndex(type, i);
    const std::uint64_t start = record != nullptr
                                    ? layout.getStructLayout(record)->getElementOffset(i)
                                    : layout.getTypeAllocSize(part) * i;
    for (const Leaf& leaf : leaves_of(part, layout))
      leaves.push_back({start + leaf.offset, leaf.type});
  }
  return leaves;
}

std::optional<Address> address_of(const Constant& constant, const DataLayout& layout) {
  if (const auto* object = dyn_cast<GlobalObject>(&constant)) return Address{object};
  if (isa<ConstantPointerNull>(constant)) return Address();
  if (const auto* number = dyn_cast<ConstantInt>(&constant)) {
    if (number->getBitWidth() > 64) return std::nullopt;
    return Address{nullptr, number->getSExtValue()};
  }
  const auto* expression = dyn_cast<ConstantExpr>(&constant);
  if (expression == nullptr) return std::nullopt;
  std::optional<Address> base = address_of(*expression->getOperand(0), layout);
  if (!base) return std::nullopt;
  if (const auto* step = dyn_cast<GEPOperator>(expression)) {
    APInt offset(layout.getIndexTypeSizeInBits(step->getType()), 0);
    if (!step->accumulateConstantOffset(layout, offset)) return std::nullopt;
    return Address{base->object, base->offset + offset.getSExtValue()};
  }
  if (expression->getOpcode() == Instruction::Add) {
    const std::optional<Address> added = address_of(*expression->getOperand(1), layout);
    if (!added || added->object != nullptr) return std::nullopt;
    return Address{base->object, base->offset + added->offset};
  }
  const bool keeps_size = layout.getTypeSizeInBits(expression->getType()) ==
                          layout.getTypeSizeInBits(expression->getOperand(0)->getType());
  return expression->isCast() && keeps_size ? base : std::nullopt;
}

void for_each_scalar(const Constant& constant, const DataLayout& layout,
                     function_ref<void(std::uint64_t, const Constant&)> visit,
                     std::uint64_t offset) {
  if (constant.isNullValue() || isa<UndefValue>(constant)) return;
  if (!isa<ConstantAggregate, ConstantDataSequential>(constant)) return visit(offset, constant);
  auto* record = dyn_cast<StructType>(constant.getType());
  for (unsigned i = 0; const Constant* part = constant.getAggregateElement(i); ++i) {
    const std::uint64_t start = record != nullptr
                                    ? layout.getStructLayout(record)->getElementOffset(i)
                                    : layout.getTypeAllocSize(part->getType()) * i;
    for_each_scalar(*part, layout, visit, offset + start);
  }
}

}  // namespace polycert::c
