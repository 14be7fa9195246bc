#include <fmt/format.h>
#include <llvm/IR/InlineAsm.h>

#include "analyzer/frontend/c/lowering/operations.hpp"
#include "analyzer/frontend/c/lowering/procedure.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

// A loop inside an assertion that runs longer than this may be endless.
constexpr int most_spins = 1'000'000;

// A call with no prototype has the types of its arguments. A result may be dropped.
bool suits(const CallInst& call, const Function& callee) {
  const FunctionType& called = *call.getFunctionType();
  const Attribute type = call.getAttributes().getFnAttr(type_attribute);
  if (type.isValid() && callee.hasFnAttribute(type_attribute) &&
      type != callee.getFnAttribute(type_attribute))
    return false;
  return called.params() == callee.getFunctionType()->params() &&
         (!callee.isVarArg() || called.isVarArg()) &&
         (call.use_empty() || call.getType() == callee.getReturnType());
}

}  // namespace

Procedure::Scalars Procedure::call(const CallInst& call) {
  if (const auto* assembly = dyn_cast<InlineAsm>(call.getCalledOperand())) {
    const bool writes = assembly->getConstraintString().find('=') != std::string::npos;
    if (writes || !StringRef(assembly->getAsmString()).trim().empty())
      program_.refuse(call, "'asm' that is no empty barrier");
    return {};
  }
  if (const auto* primitive = dyn_cast<IntrinsicInst>(&call)) return intrinsic(*primitive);
  if (is_allocation(call)) return allocation(call);
  if (const std::optional<Marker> known = marker_of(call)) return marker(call, *known);
  protect_pending_values();
  const Function* callee = callee_of(call);
  if (callee == nullptr) return call_pointer(call);
  return callee->isDeclaration() ? call_unknown(call, *callee) : call_body(call, *callee);
}

void Procedure::check(const Value& kind, const Number& holds) {
  const std::uint64_t number = cast<ConstantInt>(kind).getZExtValue();
  code_.origin.is_annotation = number == kind_of_annotation;
  code_.check(number >= kind_of_annotation ? CheckKind::assertion : static_cast<CheckKind>(number),
              holds);
  code_.origin.is_annotation = false;
}

Procedure::Scalars Procedure::allocation(const CallInst& call) {
  const Number life =
      lowering_.objects.begin_life(lowering_.objects.at(call), natural(*call.getArgOperand(0)));
  return {{lowering_.objects.pointer_width(), 0, code_.copy(life), 0, 0, true}};
}

Procedure::Scalars Procedure::marker(const CallInst& call, Marker marker) {
  const auto argument = [&](unsigned index) -> const Value& { return *call.getArgOperand(index); };
  const auto literal = [&](unsigned index) {
    const Scalar value = operand(argument(index));
    if (!value.bits.is_constant())
      program_.refuse(call, "a primitive whose argument is no constant");
    return wrapped(code_, value.bits, value.width, true).constant();
  };
  const auto result = [&](const Number& value) {
    return Scalars{{lowering_.width_of(call.getType()), value}};
  };
  switch (marker) {
    case Marker::fail: check(argument(0), 0); return {};
    case Marker::check: check(argument(1), natural(argument(0))); return {};
    case Marker::assume: code_.assume(natural(argument(0))); return {};
    case Marker::stop: return {};  // `unreachable` follows.
    case Marker::give_up:
      code_.guess(0, call.arg_empty() ? "what " + code_.origin.function + "() does here"
                                      : doubt_texts.at(literal(0).small()));
      return {};
    case Marker::probe:
      if (code_.checks(CheckKind::assertion) && !context().is_assertion)
        code_.line("assert true  // is the assertion reached?", Origin::Role::probe);
      return {};
    case Marker::spin: {
      const Number spins(lowering_.spins, Range::of_offsets());
      code_.assign(lowering_.spins, spins + 1);
      code_.guess(less(spins, most_spins), "a loop inside an assertion that may never end");
      return {};
    }
    case Marker::leave:
      protect_pending_values();
      frame_->leave_scope(literal(0).small());
      return {};
    case Marker::forget:
      protect_pending_values();
      frame_->forget(cast<AllocaInst>(argument(0)));
      return {};
    case Marker::formed:
      lowering_.memory.require_in_object(place_of(argument(0)), 0);
      return raw(argument(0));
    case Marker::arguments: return {pack_};
    case Marker::order: return result(code_.input({Input::Kind::order}, {0, literal(0) - 1}));
    case Marker::input:
    case Marker::approximation: {
      const Input::Kind kind =
          marker == Marker::input ? Input::Kind::library : Input::Kind::approximation;
      std::string name = call.getFnAttr(name_attribute).getValueAsString().str();
      if (name.empty()) name = context().called.empty() ? code_.origin.function : context().called;
      return result(code_.input({kind, name}, {literal(0), literal(1)}));
    }
    case Marker::release:
    case Marker::size: {
      protect_pending_values();
      const Number size =
          lowering_.memory.heap_object(place_of(argument(0)), marker == Marker::release);
      return marker == Marker::size ? result(size) : Scalars();
    }
    case Marker::allocation_can_fail: return result(program_.options.allocation_can_fail ? 1 : 0);
    case Marker::overlap: {
      const Scalars given = operands_of(call);
      const Number length = natural(argument(1));
      return result(lowering_.memory.overlap(given[0], length, given[2], natural(argument(3))));
    }
    case Marker::havoc: {
      protect_pending_values();
      const auto context = program_.contexts.find(&function_);
      const std::string name =
          context != program_.contexts.end() ? context->second.called : code_.origin.function;
      code_.input_line("skip", {Input::Kind::written, name});
      Scalar start = operand(argument(0));
      start.bits = 0;
      lowering_.memory.havoc(start, lowering_.guesses.targets_of(argument(0)),
                             {Input::Kind::written, name, Input::Address{name}});
      return {};
    }
    case Marker::run_destructors:
      for (const Function* destructor : program_.destructors) lowering_.call_root(*destructor);
      return {};
    default: break;
  }
  if (const auto real =
          float_operation(code_, call, operands_of(call), lowering_.width_of(call.getType())))
    return {*real};
  program_.refuse(call, "'" + name_of(marker) + "' here");
}

Procedure::Scalars Procedure::intrinsic(const IntrinsicInst& call) {
  if (const auto* copy = dyn_cast<MemIntrinsic>(&call)) {
    protect_pending_values();
    // The copy may write what these read.
    const auto fixed = [&](unsigned index) {
      Place place = place_of(*call.getArgOperand(index));
      place.pointer.bits = code_.copy(place.pointer.bits);
      if (place.pointer.known == 0) place.pointer.object = code_.copy(place.pointer.object);
      place.is_volatile = is_shared_volatile(call, *call.getArgOperand(index));
      return place;
    };
    const Place target = fixed(0);
    const std::optional<Place> source =
        isa<MemSetInst>(call) ? std::nullopt : std::optional(fixed(1));
    const Number byte = source ? 0 : code_.copy(natural(*call.getArgOperand(1)));
    lowering_.memory.copy(*copy, target, source, byte, code_.copy(natural(*copy->getLength())));
    return {};
  }
  const Scalars operands = operands_of(call);
  if (const auto* flagged = dyn_cast<WithOverflowInst>(&call))
    return flagged_operation(code_, *flagged, operands[0], operands[1]);
  if (call.getIntrinsicID() == Intrinsic::objectsize) {
    // The size is unknown, as it is to an unoptimising compiler.
    return {{lowering_.width_of(call.getType()), operands[1].bits.is(1) ? 0 : -1}};
  }
  if (call.getType()->isSingleValueType()) {
    if (const auto real =
            float_operation(code_, call, operands, lowering_.width_of(call.getType())))
      return {*real};
  }
  program_.refuse(call, "the intrinsic '" + call.getCalledFunction()->getName().str() + "'");
}

Procedure::Scalars Procedure::call_body(const CallInst& call, const Function& callee) {
  if (!suits(call, callee)) {
    if (callee.hasFnAttribute(library_attribute)) {
      code_.guess(0, "a call to " + c_name_of(callee) +
                         "(), which is not declared as the C standard declares it");
    } else {
      code_.check(CheckKind::pointer, 0);
    }
    return call.getType()->isVoidTy() ? Scalars()
                                      : constant(*Constant::getNullValue(call.getType()));
  }
  const Signature& signature = lowering_.signature_of(callee);
  std::vector<std::string> arguments;
  auto slot = signature.parameters.begin();
  for (const Use& argument : call.args()) {
    for (const Scalar& scalar : slot != signature.parameters.end() ? raw(*argument) : Scalars()) {
      for (const Number& part : (slot++)->pack(code_, scalar)) arguments.push_back(part.text());
    }
  }
  std::vector<std::string> targets;
  Scalars results;
  for (const Slot& result : call.use_empty() ? std::vector<Slot>() : signature.results) {
    const std::size_t first = targets.size();
    while (targets.size() < first + result.size()) targets.push_back(code_.temporary());
    results.push_back(result.unpack(&targets[first]));
  }
  code_.line(fmt::format("call {}{}{}({})", fmt::join(targets, ", "), targets.empty() ? "" : " := ",
                         signature.name, fmt::join(arguments, ", ")));
  if (!signature.returns_struct) {
    for (Scalar& result : results) result = defined(code_, result, "a missing result");
  }
  return results;
}

// It may return anything, and write whatever its arguments reach.
Procedure::Scalars Procedure::call_unknown(const CallInst& call, const Function& callee) {
  Input input{Input::Kind::call, callee.getName().str()};
  if (callee.getName().starts_with(parameter_prefix)) {
    input = {Input::Kind::parameter,
             callee.getName().substr(parameter_prefix.size()).split('_').second.str()};
  } else if (is_assertion_name(input.name) || is_failure_name(input.name) ||
             is_assumption_name(input.name)) {
    program_.refuse(call, "a pointer to '" + input.name + "'");
  } else {
    lowering_.assumed_functions.insert(input.name);
  }
  std::vector<std::pair<const Use*, Scalar>> pointers;
  for (const Use& argument : call.args()) {
    for (Scalar scalar : raw(*argument)) {
      if (call.paramHasAttr(argument.getOperandNo(), Attribute::NoUndef))
        scalar = defined(code_, scalar);
      if (scalar.known == 0) scalar.object = code_.copy(scalar.object);
      if (!scalar.object.is(0) || argument->getType()->isPointerTy())
        pointers.emplace_back(&argument, scalar);
    }
  }
  if (any_of(call.args(), [](const Use& given) { return given->getType()->isPointerTy(); })) {
    code_.input_line("skip", {Input::Kind::written, input.name});
  }
  for (const auto& [argument, pointer] : pointers) {
    const Input::Kind kind = input.kind == Input::Kind::call ? Input::Kind::written : input.kind;
    lowering_.memory.havoc(
        pointer, lowering_.guesses.targets_of(*argument->get()),
        {kind, input.name,
         Input::Address{.base = input.name, .argument = argument->getOperandNo()}});
  }
  Scalars results;
  for (const Leaf& leaf : leaves_of(call.getType(), program_.layout())) {
    const unsigned width = lowering_.width_of(leaf.type);
    const bool is_signed =
        leaf.type->isIntegerTy() && width > 1 && !callee.hasFnAttribute(unsigned_attribute);
    results.push_back({width, code_.input(input, Range::of_bits(width, is_signed))});
  }
  return results;
}

Procedure::Scalars Procedure::call_pointer(const CallInst& call) {
  std::vector<Slot> slots;
  for (const Leaf& leaf :
       call.use_empty() ? std::vector<Leaf>() : leaves_of(call.getType(), program_.layout())) {
    slots.push_back({lowering_.width_of(leaf.type), lowering_.guesses.shape_of(call), true});
  }
  std::vector<std::string> names;
  Scalars results = declare(slots, "_returned", names);
  bool may_be_undefined = false;
  const Place callee = place_of(*call.getCalledOperand());
  const auto found = [&](const Instance& instance) {
    const auto& function = cast<Function>(*instance.storage.site);
    code_.check(CheckKind::pointer, equal(callee.pointer.bits, 0));

    const Scalars given =
        function.isDeclaration() ? call_unknown(call, function) : call_body(call, function);
    if (function.isDeclaration() && function.doesNotReturn()) return code_.line("end");
    auto name = names.begin();
    for (const auto [slot, value] : zip(slots, given)) {
      for (const Number& part : slot.pack(code_, value)) code_.assign(*name++, part);
      may_be_undefined |= !value.undefined.is(0);
    }
  };
  lowering_.objects.dispatch(callee.pointer, lowering_.guesses.targets_of(callee.operand),
                             std::mem_fn(&Storage::is_function), found,
                             [&] { lowering_.memory.fail_pointer_check(callee.pointer); });
  for (Scalar& result : results) {
    if (!may_be_undefined) result.undefined = 0;
  }
  return results;
}

}  // namespace polycert::c
