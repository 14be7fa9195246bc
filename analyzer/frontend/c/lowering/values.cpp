#include "analyzer/frontend/c/lowering/procedure.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

// The parts that can change. A named object's life does not end within an expression.
std::vector<Number*> parts_of(Scalar& scalar) {
  if (scalar.known != 0) return {&scalar.bits};
  return {&scalar.bits, &scalar.object, &scalar.undefined};
}

}  // namespace

Procedure::Scalars Procedure::raw(const Value& value) {
  if (const auto* fixed = dyn_cast<Constant>(&value)) return constant(*fixed);
  if (const auto* object = dyn_cast<AllocaInst>(&value)) return {frame_->address_of(*object)};
  const auto known = values_.find(&value);
  if (known == values_.end()) program_.refuse(*current_, "a jump into an expression");
  return known->second;
}

Scalar Procedure::operand(const Value& value) {
  if (value.getType()->isAggregateType() || value.getType()->isVectorTy()) {
    program_.refuse(*current_, "an operation on a vector");
  }
  return defined(code_, raw(value).at(0));
}

Number Procedure::natural(const Value& value) {
  const Scalar scalar = operand(value);
  return wrapped(code_, plain(code_, scalar), scalar.width, false);
}

Procedure::Scalars Procedure::constant(const Constant& value) {
  if (const auto* global = dyn_cast<GlobalObject>(value.stripPointerCasts())) {
    return {lowering_.objects.address_of(lowering_.objects.at(*global))};
  }
  Scalars scalars;
  for (const Leaf& leaf : leaves_of(value.getType(), program_.layout()))
    scalars.push_back({lowering_.width_of(leaf.type)});
  if (isa<UndefValue>(value)) {
    for (Scalar& scalar : scalars) scalar.undefined = Range::of_bits(scalar.width, false).high;
  } else if (const auto* number = dyn_cast<ConstantInt>(&value);
             number != nullptr && !value.getType()->isVectorTy()) {
    scalars[0].bits = number->getBitWidth() == 1 ? Integer(number->getZExtValue())
                                                 : integer_of(number->getValue());
  } else if (const auto* real = dyn_cast<ConstantFP>(&value);
             real != nullptr && !value.getType()->isVectorTy()) {
    scalars[0].bits = integer_of(real->getValueAPF().bitcastToAPInt().zext(scalars[0].width + 1));
  } else if (!value.isNullValue()) {
    program_.refuse(*current_, "this kind of constant");
  }
  return scalars;
}

void Procedure::define(const Instruction& instruction, Scalars scalars) {
  const Instruction* last_use = nullptr;
  bool leaves_block = false;
  for (const Use& use : instruction.uses()) {
    const auto* user = cast<Instruction>(use.getUser());
    if (const auto* phi = dyn_cast<PHINode>(user))
      user = phi->getIncomingBlock(use)->getTerminator();
    if (user->getParent() != instruction.getParent()) {
      leaves_block = true;
    } else if (last_use == nullptr || last_use->comesBefore(user)) {
      last_use = user;
    }
  }
  for (Scalar& scalar : scalars) {
    for (Number* part : parts_of(scalar)) {
      if (!leaves_block || part->is_constant()) continue;
      const std::string kept = code_.local({.name = "_kept", .is_temporary = true});
      code_.assign(kept, *part);
      *part = {kept, part->range()};
    }
  }
  if (last_use == nullptr && !leaves_block) return;
  if (!leaves_block) pending_.emplace_back(&instruction, last_use);
  values_[&instruction] = std::move(scalars);
}

void Procedure::protect_pending_values() {
  for (const auto& [value, last_use] : pending_) {
    if (last_use == current_) continue;
    for (Scalar& scalar : values_.at(value)) {
      for (Number* part : parts_of(scalar)) *part = code_.copy(*part);
    }
  }
}

void Procedure::release_operands() {
  std::erase_if(pending_, [&](const auto& pending) {
    return pending.second == current_ && values_.erase(pending.first) > 0;
  });
  if (pending_.empty()) code_.reuse_temporaries();
}

}  // namespace polycert::c
