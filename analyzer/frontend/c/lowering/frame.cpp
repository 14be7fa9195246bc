#include "analyzer/frontend/c/lowering/frame.hpp"

#include <fmt/format.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/InstIterator.h>

#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

std::vector<std::string> declare_slot(Code& code, const Slot& slot, Variable variable) {
  std::vector<std::string> names(1);
  const auto companion = [&](const char* suffix) {
    return names.emplace_back(
        code.local({.name = variable.name + suffix, .is_temporary = variable.is_temporary}));
  };
  if (slot.shape.may_point) variable.object = companion("_object");
  if (slot.may_be_undefined) companion("_unwritten");
  variable.bits = slot.width;
  variable.unit = slot.shape.unit;
  names[0] = code.local(std::move(variable));
  return names;
}

void assign_slot(Code& code, const Slot& slot, const std::vector<std::string>& names,
                 const Scalar& value) {
  std::vector<Assignment> assignments;
  for (const Number& part : slot.pack(code, value))
    assignments.push_back({names[assignments.size()], part});
  code.assign_together(std::move(assignments));
}

bool may_be_read_unwritten(const AllocaInst& variable) {
  const unsigned scope = scope_of(variable);
  std::set<const BasicBlock*> seen;
  // Each is a place to walk back from.
  std::vector<const Instruction*> pending;
  for (const User* user : variable.users()) {
    if (isa<LoadInst>(user)) pending.push_back(cast<Instruction>(user));
  }
  while (!pending.empty()) {
    const Instruction* at = pending.back();
    pending.pop_back();
    const BasicBlock* block = at->getParent();
    // An earlier load has a walk of its own.
    for (at = at->getPrevNode(); at != nullptr && getLoadStorePointerOperand(at) != &variable;
         at = at->getPrevNode()) {
      const std::optional<Marker> marker = marker_of(*at);
      if (marker == Marker::forget && at->getOperand(0) == &variable) return true;
      if (marker == Marker::leave && cast<ConstantInt>(at->getOperand(0))->equalsInt(scope))
        return true;
    }
    if (at != nullptr) continue;
    if (block->isEntryBlock()) return true;
    for (const BasicBlock* before : predecessors(block)) {
      if (seen.insert(before).second) pending.push_back(before->getTerminator());
    }
  }
  return false;
}

Frame::Frame(Code& code, const Guesses& guesses, const Objects& objects, const Function& function,
             const std::string& is_running)
    : code_(code), guesses_(guesses), objects_(objects) {
  for (const Instruction& instruction : instructions(function)) {
    const auto* local = dyn_cast<AllocaInst>(&instruction);
    if (local == nullptr) continue;
    locals_.push_back(local);
    by_scope_.emplace(scope_of(*local), local);
    if (c::is_variable(*local)) {
      declare(*local);
    } else if (objects.at(*local).is_pooled) {
      code.assign(lives_[local] = code.local({c_name_of(*local) + "_instance"}), 0);
    } else {
      is_running_ = is_running;
    }
  }
  if (!is_running_.empty()) {
    code.guess(equal(Number(is_running_, {0, 1}), 0), "a recursion that was not expected");
    code.assign(is_running_, 1);
  }
  for (const AllocaInst* local : locals_) begin(*local);
}

void Frame::declare(const AllocaInst& variable) {
  Type* type = variable.getAllocatedType();
  Named& named = variables_[&variable];
  named.slot = {static_cast<unsigned>(variable.getDataLayout().getTypeSizeInBits(type)),
                guesses_.shape_of(variable)};
  named.c_name = guesses_.name_of(variable);
  named.may_be_unwritten = may_be_read_unwritten(variable);
  const std::string name = named.c_name.empty() ? "_" + c_name_of(variable) : named.c_name;
  // A missing result is a fault only if the caller uses it, so it is always tracked.
  if (named.may_be_unwritten &&
      (code_.checks(CheckKind::uninitialized) || variable.getName() == "retval")) {
    named.is_set = code_.local({name + "_is_set"});
  }
  // An arbitrary value is no multiple of anything.
  if (named.may_be_unwritten && named.is_set.empty()) named.slot.shape.unit = 1;
  using Form = Variable::Form;
  const Form form = type->isPointerTy()   ? Form::pointer
                    : type->isIntegerTy() ? Form::integer
                                          : Form::floating;
  named.names = declare_slot(code_, named.slot,
                             {.name = name,
                              .c_name = named.c_name,
                              .form = form,
                              .flag = named.is_set,
                              .is_temporary = named.c_name.empty()});
}

Scalar Frame::read(const Value& variable, bool is_raw) const {
  const Named& named = variables_.at(&variable);
  Scalar value = named.slot.unpack(named.names.data());
  if (!named.is_set.empty()) value.undefined = Number(1) - Number(named.is_set, {0, 1});
  return is_raw ? value : defined(code_, value);
}

void Frame::write(const Value& variable, const Scalar& value) const {
  const Named& named = variables_.at(&variable);
  assign_slot(code_, named.slot, named.names, value);
  if (!named.is_set.empty()) code_.assign(named.is_set, 1);
}

Scalar Frame::address_of(const AllocaInst& object) const {
  if (!lives_.contains(&object)) return objects_.address_of(objects_.at(object));
  return {objects_.pointer_width(), 0, {lives_.at(&object), Range::of_objects()}, 0, 0, true};
}

void Frame::allocate(const AllocaInst& object, const Number& size) const {
  const bool is_pooled = lives_.contains(&object);
  if (is_pooled && !object.isStaticAlloca()) {
    code_.guess(equal(address_of(object).object, 0),
                "an allocation that is repeated while its object lives");
  }
  const Number life = objects_.begin_life(objects_.at(object), size);
  if (is_pooled) code_.assign(lives_.at(&object), life);
}

void Frame::begin(const AllocaInst& local) const {
  if (!is_variable(local)) {
    if (local.isStaticAlloca())
      allocate(local, local.getAllocationSize(local.getDataLayout())->getFixedValue());
    return;
  }
  const Named& named = variables_.at(&local);
  if (!named.may_be_unwritten) return;
  for (const std::string& name : drop_begin(named.names, named.is_set.empty() ? 1 : 0))
    code_.assign(name, 0);
  if (!named.is_set.empty()) return code_.assign(named.is_set, 0);
  const Range range = Range::of_bits(named.slot.width, named.slot.shape.view != View::as_unsigned);
  code_.input_line(
      fmt::format("forget {} in {}, {}", named.names[0], range.low.str(), range.high.str()),
      {Input::Kind::uninitialized, named.c_name});
}

void Frame::end(const AllocaInst& object) const {
  if (is_variable(object)) return;
  objects_.end_life(objects_.at(object), address_of(object).object);
  if (lives_.contains(&object)) code_.assign(lives_.at(&object), 0);
}

void Frame::forget(const AllocaInst& local) const {
  if (is_variable(local)) return begin(local);
  const Storage& storage = objects_.at(local);
  objects_.reset(storage, address_of(local).object, storage.size.value());
}

void Frame::leave_scope(unsigned scope) const {
  for (const auto& [number, local] : make_range(by_scope_.equal_range(scope))) {
    end(*local);
    begin(*local);
  }
}

void Frame::leave_function() const {
  for (const AllocaInst* local : locals_) end(*local);
  if (!is_running_.empty()) code_.assign(is_running_, 0);
}

}  // namespace polycert::c
