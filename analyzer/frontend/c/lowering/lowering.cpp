#include "analyzer/frontend/c/lowering/lowering.hpp"

#include <fmt/format.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/ValueSymbolTable.h>

#include "analyzer/frontend/c/lowering/procedure.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

Lowering::Lowering(const Program& whole, const Guesses& guessed)
    : program(whole),
      guesses(guessed),
      code(whole.options.left_out, has_lost_address),
      objects(code, whole, guessed),
      memory(code, guessed, objects) {}

unsigned Lowering::width_of(Type* type) const { return program.layout().getTypeSizeInBits(type); }

Signature Lowering::make_signature(const Function& function) {
  Signature signature{code.global({c_name_of(function)})};
  if (any_of(instructions(function), [](const Instruction& local) {
        return isa<AllocaInst>(local) && !is_variable(local);
      })) {
    signature.is_running =
        code.global({.name = signature.name + "_is_running", .is_temporary = true});
    code.assign(signature.is_running, 0);
  }
  const auto add = [&](std::vector<Slot>& slots, const Value& value, Type* type,
                       bool may_be_undefined) {
    for (const Leaf& leaf : leaves_of(type, program.layout())) {
      slots.push_back({width_of(leaf.type), guesses.shape_of(value), may_be_undefined});
    }
  };
  for (const llvm::Argument& parameter : function.args()) {
    // Clang marks every parameter `noundef` that is a scalar in C.
    add(signature.parameters, parameter, parameter.getType(),
        !parameter.hasAttribute(Attribute::NoUndef) && !parameter.hasStructRetAttr());
  }
  if (function.isVarArg())
    signature.parameters.push_back({objects.pointer_width(), {View::as_offset, true, 16}});
  const auto* kept = dyn_cast_or_null<AllocaInst>(function.getValueSymbolTable()->lookup("retval"));
  signature.returns_struct = kept != nullptr && !is_variable(*kept);
  add(signature.results, function, function.getReturnType(),
      signature.returns_struct || (kept != nullptr && may_be_read_unwritten(*kept)));
  return signature;
}

const Signature& Lowering::signature_of(const Function& function) {
  called_.insert(&function);
  return signatures_.at(&function);
}

void Lowering::call_root(const Function& function) {
  const Signature& signature = signature_of(function);
  std::vector<std::string> zeros;
  for (const Slot& slot : signature.parameters) zeros.resize(zeros.size() + slot.size(), "0");
  code.line(fmt::format("call {}({})", signature.name, fmt::join(zeros, ", ")));
}

void Lowering::call_entries() {
  if (!program.options.repeats && program.entries.size() == 1)
    return call_root(*program.entries[0]);
  const std::string head = code.label();
  code.place(head);
  const Number chosen = code.input({Input::Kind::entry, "the entry"}, {0, program.entries.size()});
  for (const auto [index, entry] : enumerate(program.entries)) {
    code.when(equal(chosen, index + 1), [&, root = entry] { call_root(*root); });
  }
  if (program.options.repeats) code.jump(head, less(0, chosen));
}

void Lowering::write(Translation& translation) {
  code.origin.site = code.origin.written = program.start;
  code.line("// Lowered from LLVM IR. The lowering is trusted: a certificate speaks of this file.");
  if (program.module.getFunction(name_of(Marker::spin)) != nullptr)
    code.assign(spins = code.global({"_spins"}), 0);
  program.for_each_function(
      [&](Function& function) { signatures_[&function] = make_signature(function); });
  code.assign(has_lost_address, 0);
  objects.start_program();
  for (const Function* constructor : program.constructors) call_root(*constructor);
  call_entries();
  for (const Function* destructor : program.destructors) call_root(*destructor);
  for (std::size_t next = 0; next < called_.size(); ++next)
    Procedure(*this, *called_[next]).write();
  code.finish(translation);
  for (const auto& [text, at] : code.notes())
    translation.notes.push_back(program.sources.message(at, text));
  translation.objects = objects.names();
  translation.assumed_functions = {assumed_functions.begin(), assumed_functions.end()};
}

}  // namespace polycert::c
