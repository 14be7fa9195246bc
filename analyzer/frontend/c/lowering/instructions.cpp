#include <llvm/IR/GetElementPtrTypeIterator.h>

#include "analyzer/frontend/c/lowering/operations.hpp"
#include "analyzer/frontend/c/lowering/procedure.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

// Clang's names for the steps that take a bit-field out of its storage, or put it back.
bool is_bit_field_step(const Value& value) {
  return isa<LoadInst, BinaryOperator>(value) && value.getName().starts_with("bf.") &&
         !value.getName().starts_with("bf.result") && !value.getName().starts_with("bf.value");
}

}  // namespace

Procedure::Scalars Procedure::instruction(const Instruction& instruction) {
  if (const auto* object = dyn_cast<AllocaInst>(&instruction)) {
    if (object->isStaticAlloca()) return {};
    const Integer cell =
        program_.layout().getTypeAllocSize(object->getAllocatedType()).getFixedValue();
    frame_->allocate(*object, natural(*object->getArraySize()).times(cell));
    return {};
  }
  if (isa<FenceInst>(instruction)) return {};
  if (const auto* writing = dyn_cast<StoreInst>(&instruction)) {
    store(*writing);
    return {};
  }
  if (const auto* reading = dyn_cast<LoadInst>(&instruction)) return load(*reading);
  if (const auto* called = dyn_cast<CallInst>(&instruction)) return call(*called);
  if (const auto* address = dyn_cast<GetElementPtrInst>(&instruction)) return {step(*address)};
  if (const auto* choice = dyn_cast<SelectInst>(&instruction)) return {select(*choice)};
  if (const auto* taken = dyn_cast<ExtractValueInst>(&instruction))
    return part(*taken, taken->getIndices());
  if (const auto* put = dyn_cast<InsertValueInst>(&instruction))
    return part(*put, put->getIndices());
  if (isa<BinaryOperator, UnaryOperator, CmpInst, CastInst>(instruction)) {
    const Scalars operands = operands_of(instruction);
    const unsigned width = lowering_.width_of(instruction.getType());
    std::optional<Scalar> result;
    if (const auto* comparison = dyn_cast<ICmpInst>(&instruction)) {
      const bool are_numbers = operands[0].object.is(0) && operands[1].object.is(0);
      if (comparison->isEquality() && !are_numbers &&
          operands[0].width == lowering_.objects.pointer_width()) {
        const Place left = place_of(*comparison->getOperand(0));
        return {integer_comparison(
            code_, *comparison, left.pointer,
            lowering_.memory.as_compared_with(left, place_of(*comparison->getOperand(1))))};
      }
      result = integer_comparison(code_, *comparison, operands[0], operands[1]);
    } else if (const auto* operation = dyn_cast<BinaryOperator>(&instruction)) {
      result = integer_operation(code_, lowering_.objects, *operation, operands[0], operands[1]);
    } else if (const auto* cast = dyn_cast<CastInst>(&instruction)) {
      result = conversion(code_, *cast, operands[0], width);
    }
    if (!result) result = float_operation(code_, instruction, operands, width);
    if (result) return {*result};
  }
  std::string type;
  raw_string_ostream(type)
      << *(instruction.getNumOperands() > 0 ? instruction.getOperand(0) : &instruction)->getType();
  program_.refuse(instruction, std::string("the instruction '") + instruction.getOpcodeName() +
                                   "' on '" + type + "'");
}

Procedure::Scalars Procedure::operands_of(const Instruction& instruction) {
  Scalars operands;
  const auto* called = dyn_cast<CallInst>(&instruction);
  for (const Use& use : called != nullptr ? called->args() : instruction.operands()) {
    const bool passes_storage = operands.empty() && isa<BinaryOperator>(instruction) &&
                                is_bit_field_step(instruction) && is_bit_field_step(*use);
    operands.push_back(passes_storage ? raw(*use).at(0) : operand(*use));
  }
  return operands;
}

Place Procedure::place_of(const Value& pointer) {
  Place place{pointer, operand(pointer)};
  place.pointer.bits = offset_of(code_, place.pointer);
  place.pointer.is_offset = true;
  return place;
}

Place Procedure::place_of_access(const Instruction& access) {
  const Value& pointer = *getLoadStorePointerOperand(&access);
  if (isa<GetElementPtrInst>(pointer)) locate(cast<Instruction>(pointer));
  Place place = place_of(pointer);
  // Clang states more than the type needs where it knows more.
  auto* changeable = const_cast<Instruction*>(&access);
  place.alignment = std::min(getLoadStoreAlignment(changeable),
                             program_.layout().getABITypeAlign(getLoadStoreType(changeable)))
                        .value();
  place.is_volatile = is_shared_volatile(access, pointer);
  return place;
}

Procedure::Scalars Procedure::load(const LoadInst& load) {
  if (frame_->is_variable(*load.getPointerOperand()))
    return {frame_->read(*load.getPointerOperand(), is_raw(load))};
  Place place = place_of_access(load);
  Scalars scalars;
  for (const Leaf& leaf : leaves_of(load.getType(), program_.layout())) {
    place.offset = leaf.offset;
    place.alignment = commonAlignment(Align(place.alignment), leaf.offset).value();
    scalars.push_back(
        lowering_.memory.load(place, program_.layout().getTypeStoreSize(leaf.type), is_raw(load)));
    scalars.back().width = lowering_.width_of(leaf.type);
  }
  return scalars;
}

void Procedure::store(const StoreInst& store) {
  const Value& value = *store.getValueOperand();
  const bool is_field = is_bit_field_step(value) && !value.getName().starts_with("bf.set");
  Scalars scalars = is_field ? Scalars{operand(value)} : raw(value);
  protect_pending_values();
  if (frame_->is_variable(*store.getPointerOperand()))
    return frame_->write(*store.getPointerOperand(), scalars.at(0));
  Place place = place_of_access(store);
  for (const auto [leaf, scalar] : zip(leaves_of(value.getType(), program_.layout()), scalars)) {
    const unsigned bytes = program_.layout().getTypeStoreSize(leaf.type);
    if (scalar.width != 8 * bytes)
      scalar.bits = wrapped(code_, scalar.bits, std::exchange(scalar.width, 8 * bytes), false);
    place.offset = leaf.offset;
    place.alignment = commonAlignment(Align(place.alignment), leaf.offset).value();
    lowering_.memory.store(place, bytes, scalar);
  }
}

// The result may lie outside its object. That is a fault only where it is used.
Scalar Procedure::step(const GetElementPtrInst& step) {
  Scalar pointer = place_of(*step.getPointerOperand()).pointer;
  for (auto index = gep_type_begin(step); index != gep_type_end(step); ++index) {
    const Scalar count = operand(*index.getOperand());
    if (StructType* record = index.getStructTypeOrNull()) {
      const StructLayout* fields = program_.layout().getStructLayout(record);
      pointer.bits =
          pointer.bits + fields->getElementOffset(count.bits.constant().small()).getFixedValue();
    } else {
      const Integer stride = index.getSequentialElementStride(program_.layout()).getFixedValue();
      pointer.bits =
          pointer.bits + wrapped(code_, plain(code_, count), count.width, true).times(stride);
    }
  }
  return pointer;
}

Scalar Procedure::select(const SelectInst& select) {
  const Slot slot{lowering_.width_of(select.getType()), lowering_.guesses.shape_of(select)};
  std::vector<std::string> names(slot.size());
  for (std::string& name : names) name = code_.temporary();
  code_.when(
      natural(*select.getCondition()),
      [&] { assign_slot(code_, slot, names, operand(*select.getTrueValue())); },
      [&] { assign_slot(code_, slot, names, operand(*select.getFalseValue())); });
  return slot.unpack(names.data());
}

// `extractvalue` and `insertvalue`.
Procedure::Scalars Procedure::part(const Instruction& instruction, ArrayRef<unsigned> indices) {
  Scalars whole = raw(*instruction.getOperand(0));
  Type* type = instruction.getOperand(0)->getType();
  auto first = whole.begin();
  for (const unsigned index : indices) {
    for (unsigned i = 0; i < index; ++i)
      first += leaves_of(GetElementPtrInst::getTypeAtIndex(type, i), program_.layout()).size();
    type = GetElementPtrInst::getTypeAtIndex(type, index);
  }
  if (isa<ExtractValueInst>(instruction))
    return {first, first + leaves_of(type, program_.layout()).size()};
  std::ranges::copy(raw(*instruction.getOperand(1)), first);
  return whole;
}

}  // namespace polycert::c
