#include "analyzer/frontend/c/guess/points_to.hpp"

#include <llvm/IR/GetElementPtrTypeIterator.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>

#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

constexpr unsigned growths_before_widening = 6;
constexpr std::size_t most_places = 64;  // In one object; further pointers may be anywhere in it.

Targets any_number() { return {{0, Offsets::any()}}; }

bool join(Targets& into, const Targets& more, bool widens) {
  bool has_grown = false;
  for (const auto& [object, offsets] : more) {
    const auto [known, is_new] = into.try_emplace(object, offsets);
    Offsets both = known->second.join(offsets);
    has_grown |= is_new || both != known->second;
    // Numbers wrap around, so only their strides are kept.
    if (both.low < known->second.low && (widens || object == 0)) both.low = -Offsets::far;
    if (both.high > known->second.high && (widens || object == 0)) both.high = Offsets::far;
    known->second = object == 0 ? both.unbounded() : both;
  }
  return has_grown;
}

Targets shifted(Targets targets, const Offsets& by) {
  for (auto& [object, offsets] : targets) offsets = offsets + by;
  return targets;
}

}  // namespace

PointsTo::PointsTo(const Program& program) : program_(program) {
  for (const auto* roots : {&program.constructors, &program.entries, &program.destructors}) {
    functions_.insert(roots->begin(), roots->end());
  }
  while (std::exchange(has_grown_, false)) {
    for (std::size_t next = 0; next < functions_.size(); ++next) {
      for (const Instruction& instruction : instructions(*functions_[next])) visit(instruction);
    }
  }
}

ObjectId PointsTo::id_of(const Value& site) {
  const auto [known, is_new] = ids_.try_emplace(&site, sites_.size() + 1);
  const ObjectId id = known->second;
  if (!is_new) return id;
  sites_.push_back(&site);
  contents_.emplace_back();
  const auto* global = dyn_cast<GlobalVariable>(&site);
  if (global == nullptr || !global->hasInitializer()) return id;
  const DataLayout& layout = program_.layout();
  for_each_scalar(
      *global->getInitializer(), layout, [&](std::uint64_t offset, const Constant& scalar) {
        if (isa<ConstantData>(scalar)) return;
        const std::optional<Address> address = address_of(scalar, layout);
        if (!address) return;
        const ObjectId target = address->object != nullptr ? id_of(*address->object) : 0;
        store(id, Offsets::of(offset), layout.getPointerSize(),
              {{target, Offsets::of(address->offset)}});
      });
  return id;
}

Targets PointsTo::of(const Value& value) const {
  if (const auto known = values_.find(&value); known != values_.end()) return known->second.targets;
  const auto* constant = dyn_cast<Constant>(&value);
  if (constant == nullptr) return {};
  const std::optional<Address> address = address_of(*constant, program_.layout());
  if (!address) return any_number();
  const auto id = ids_.find(address->object);
  return {{id != ids_.end() ? id->second : 0, Offsets::of(address->offset)}};
}

Targets PointsTo::read(const Value& value) {
  if (const auto* global = dyn_cast<GlobalObject>(value.stripPointerCasts())) id_of(*global);
  return of(value);
}

Targets PointsTo::result_of(const Function& function) const {
  const auto known = results_.find(&function);
  return known != results_.end() ? known->second.targets : Targets();
}

Offsets PointsTo::numbers_in(const Value& value) const {
  const Targets targets = of(value);
  return targets.size() == 1 && targets.contains(0) ? targets.at(0) : Offsets::any();
}

std::vector<const Function*> PointsTo::callees_of(const CallInst& call) const {
  if (const Function* direct = callee_of(call)) return {direct};
  std::vector<const Function*> callees;
  for (const auto& [object, offsets] : of(*call.getCalledOperand())) {
    if (object != 0 && isa<Function>(sites_[object - 1]))
      callees.push_back(cast<Function>(sites_[object - 1]));
  }
  return callees;
}

void PointsTo::grow(Node& node, const Targets& more) {
  if (!join(node.targets, more, node.growths > growths_before_widening + node.targets.size()))
    return;
  ++node.growths;
  has_grown_ = true;
}

void PointsTo::visit(const Instruction& instruction) {
  const DataLayout& layout = program_.layout();
  const auto is_named = [&](const Value* address) {
    return isa<AllocaInst>(address) && is_variable_[address];
  };
  for (const Value* operand : instruction.operand_values()) {
    const auto* call = dyn_cast<CallInst>(&instruction);
    if (isa<Constant>(operand) && (call == nullptr || operand != call->getCalledOperand()))
      read(*operand);
  }
  Targets result;
  if (isa<AllocaInst>(instruction)) {
    const auto [named, is_new] = is_variable_.try_emplace(&instruction);
    if (is_new) named->second = is_variable(instruction);
    if (!named->second) result = {{id_of(instruction), Offsets::of(0)}};
  } else if (const auto* reading = dyn_cast<LoadInst>(&instruction)) {
    result = of(*reading->getPointerOperand());
    if (!is_named(reading->getPointerOperand())) {
      const std::uint64_t size = layout.getTypeStoreSize(reading->getType());
      // Bytes may be those of a pointer that is being copied.
      const bool is_wide = size == 1 || size >= layout.getPointerSize();
      result = load(result, size, is_wide && !reading->getType()->isFloatingPointTy());
      if (!reading->getType()->isPointerTy() || reading->isVolatile()) result[0] = Offsets::any();
    }
  } else if (const auto* writing = dyn_cast<StoreInst>(&instruction)) {
    Targets value = of(*writing->getValueOperand());
    if (is_named(writing->getPointerOperand()))
      return grow(values_[writing->getPointerOperand()], value);
    Type* type = writing->getValueOperand()->getType();
    if (value.contains(0) && (!type->isPointerTy() || value[0] == Offsets::of(0))) value.erase(0);
    for (const auto& [object, offsets] : of(*writing->getPointerOperand())) {
      if (object != 0) store(object, offsets, layout.getTypeStoreSize(type), value);
    }
  } else if (const auto* step = dyn_cast<GetElementPtrInst>(&instruction)) {
    result = visit_step(*step);
  } else if (const auto* operation = dyn_cast<BinaryOperator>(&instruction)) {
    result = visit_arithmetic(*operation);
  } else if (const auto* call = dyn_cast<CallInst>(&instruction)) {
    result = visit_call(*call);
  } else if (isa<ReturnInst>(instruction) && instruction.getNumOperands() == 1) {
    grow(results_[instruction.getFunction()], of(*instruction.getOperand(0)));
  } else if (isa<PHINode, SelectInst, ExtractValueInst, InsertValueInst, PtrToIntInst, IntToPtrInst,
                 BitCastInst, AddrSpaceCastInst>(instruction)) {
    for (const Use& operand :
         drop_begin(instruction.operands(), isa<SelectInst>(instruction) ? 1 : 0)) {
      join(result, of(*operand), false);
    }
  } else if (isa<ZExtInst, SExtInst>(instruction)) {
    if (of(*instruction.getOperand(0)).empty()) return;
    const Offsets numbers = numbers_in(*instruction.getOperand(0));
    result = {{0, numbers.is_constant() && numbers.low < 0 && isa<ZExtInst>(instruction)
                      ? Offsets::any()
                      : numbers}};
  } else {
    result = any_number();
  }
  if (!result.empty() && !instruction.getType()->isVoidTy()) grow(values_[&instruction], result);
}

Targets PointsTo::visit_arithmetic(const BinaryOperator& operation) {
  const Value& left = *operation.getOperand(0);
  const Value& right = *operation.getOperand(1);
  if (of(left).empty() || of(right).empty()) return {};
  const Offsets a = numbers_in(left);
  const Offsets b = numbers_in(right);
  Targets result;
  switch (operation.getOpcode()) {
    case Instruction::Add:
      result = shifted(of(left), b);
      join(result, shifted(of(right), a), false);
      return result;
    case Instruction::Sub:
      if (operation.getName().starts_with("sub.ptr.sub")) return any_number();
      return shifted(of(left), b.times(-1));
    case Instruction::And:
      // A mask that rounds an address down keeps its object.
      return b.is_constant() && b.low < 0 ? shifted(of(left), Offsets::any()) : any_number();
    case Instruction::Mul:
      if (a.is_constant() || b.is_constant())
        return {{0, a.is_constant() ? b.times(a.low) : a.times(b.low)}};
      return {{0, a.times(b.divisor()).join(Offsets::of(0)).unbounded()}};
    case Instruction::Shl:
      if (b.is_constant() && b.low >= 0 && b.low < 32)
        return {{0, a.times(std::int64_t{1} << b.low)}};
      return any_number();
    default: return any_number();
  }
}

Targets PointsTo::visit_step(const GetElementPtrInst& step) {
  const DataLayout& layout = program_.layout();
  Offsets distance = Offsets::of(0);
  const Type* outer = nullptr;
  for (auto index = gep_type_begin(step); index != gep_type_end(step); ++index) {
    if (of(*index.getOperand()).empty()) return {};
    Offsets count = numbers_in(*index.getOperand());
    if (StructType* record = index.getStructTypeOrNull()) {
      distance =
          distance + Offsets::of(layout.getStructLayout(record)->getElementOffset(count.low));
    } else {
      // UBSan holds an index to its array, or to just past it where only the address is taken.
      if (outer != nullptr && outer->isArrayTy() && outer->getArrayNumElements() > 0 &&
          !count.is_constant()) {
        count.low = 0;
        count.high = outer->getArrayNumElements() - (is_captured(step) ? 0 : 1);
      }
      distance = distance + count.times(index.getSequentialElementStride(layout));
    }
    outer = index.getIndexedType();
  }
  return shifted(of(*step.getPointerOperand()), distance);
}

Targets PointsTo::visit_call(const CallInst& call) {
  if (is_allocation(call)) return {{id_of(call), Offsets::of(0)}};
  if (isa<MemTransferInst>(call)) copy(call);
  if (marker_of(call) == Marker::formed) return of(*call.getArgOperand(0));
  if (marker_of(call) == Marker::arguments) return packs_[call.getFunction()].targets;
  Targets result;
  for (const Function* callee : callees_of(call)) {
    if (callee->isDeclaration()) {
      join(result, any_number(), false);
      continue;
    }
    has_grown_ |= functions_.insert(callee);
    for (const auto [parameter, argument] : zip(callee->args(), call.args())) {
      grow(values_[&parameter], of(*argument));
    }
    if (callee->isVarArg() && !call.arg_empty()) {
      grow(packs_[callee], of(*call.getArgOperand(call.arg_size() - 1)));
    }
    join(result, result_of(*callee), false);
  }
  return result;
}

Targets PointsTo::load(const Targets& address, std::int64_t size, bool takes_pointers) const {
  Targets result{{0, Offsets::of(0)}};
  for (const auto& [object, offsets] : address) {
    if (object == 0 || !takes_pointers) continue;
    for (const auto& [place, targets] : contents_of(object)) {
      if (offsets.overlaps(size, place.first, place.second)) join(result, targets, false);
    }
  }
  return result;
}

void PointsTo::store(ObjectId object, Offsets offsets, std::int64_t size, const Targets& value) {
  if (value.empty()) return;
  Contents& contents = contents_[object - 1];
  if (contents.size() >= most_places && !contents.contains({offsets, size})) {
    offsets = Offsets::any();
    size = 1;
  }
  has_grown_ |= join(contents[{offsets, size}], value, false);
}

void PointsTo::copy(const CallInst& call) {
  const Offsets length = numbers_in(*call.getArgOperand(2));
  for (const auto& [source, from] : of(*call.getArgOperand(1))) {
    if (source == 0) continue;
    for (const auto& [place, targets] : Contents(contents_of(source))) {
      if (!from.overlaps(length.is_constant() ? length.low : Offsets::far, place.first,
                         place.second))
        continue;
      for (const auto& [target, to] : of(*call.getArgOperand(0))) {
        if (target != 0) store(target, to + place.first + from.times(-1), place.second, targets);
      }
    }
  }
}

}  // namespace polycert::c
