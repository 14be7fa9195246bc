#include "analyzer/frontend/c/module/program.hpp"

#include <llvm/ADT/SetVector.h>
#include <llvm/IR/DiagnosticInfo.h>
#include <llvm/IR/DiagnosticPrinter.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/Linker/Linker.h>

#include "analyzer/frontend/c/module/queries.hpp"
#include "analyzer/frontend/c/refusal.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

[[noreturn]] void refuse_file(const Module& module, std::string text) {
  throw Refusal{{module.getModuleIdentifier(), {}, std::move(text)}};
}

void link_into(Module& whole, std::unique_ptr<Module> part) {
  const std::string path = part->getModuleIdentifier();
  std::string error;
  const auto keep = [](const DiagnosticInfo* diagnostic, void* text) {
    raw_string_ostream out(*static_cast<std::string*>(text));
    DiagnosticPrinterRawOStream printer(out);
    if (diagnostic->getSeverity() == DS_Error) diagnostic->print(printer);
  };
  whole.getContext().setDiagnosticHandlerCallBack(keep, &error);
  const bool has_failed = Linker::linkModules(whole, std::move(part));
  whole.getContext().setDiagnosticHandlerCallBack(nullptr);
  if (has_failed) throw Refusal{{path, {}, error}};
}

// These act without being called.
void refuse_hidden_code(const Module& unit) {
  if (!unit.getModuleInlineAsm().empty())
    refuse_file(unit, "'asm' outside a function is not supported");
  if (!unit.ifunc_empty()) refuse_file(unit, "the attribute 'ifunc' is not supported");
  for (const GlobalObject& object : unit.global_objects()) {
    for (const char* start : {".init", ".fini", ".preinit", ".ctors", ".dtors"}) {
      if (!object.getSection().starts_with(start)) continue;
      refuse_file(unit, "the section '" + object.getSection().str() + "' of '" + c_name_of(object) +
                            "', which the loader runs, is not supported");
    }
  }
}

bool may_be_in_library(const GlobalValue& symbol) {
  const StringRef name = symbol.getName();
  if (!symbol.isDeclaration() || symbol.use_empty()) return false;
  if (name.starts_with(own_prefix)) return marker_named(name) == Marker::next_argument;
  return !name.starts_with("llvm.mem") && name != "llvm.ubsantrap";
}

// In the order of their priorities.
std::vector<Function*> functions_listed_in(Module& module, StringRef list) {
  const GlobalVariable* table = module.getNamedGlobal(list);
  if (table == nullptr) return {};
  std::multimap<std::uint64_t, Function*> sorted;
  for (const Use& row : table->getInitializer()->operands()) {
    const auto* fields = cast<Constant>(row);
    sorted.emplace(cast<ConstantInt>(fields->getOperand(0))->getZExtValue(),
                   cast<Function>(fields->getOperand(1)));
  }
  const auto functions = make_second_range(sorted);
  return {functions.begin(), functions.end()};
}

}  // namespace

std::unique_ptr<Module> link(std::vector<std::unique_ptr<Module>> units,
                             function_ref<std::unique_ptr<Module>()> library) {
  for (const auto& unit : units) {
    refuse_hidden_code(*unit);
    for (Function& function : *unit) {
      // An inline definition serves where there is no other.
      if (function.hasAvailableExternallyLinkage())
        function.setLinkage(GlobalValue::WeakAnyLinkage);
      // glibc's headers rename `scanf` and its kin.
      StringRef name = function.getName();
      if (function.isDeclaration() &&
          (name.consume_front("__isoc99_") || name.consume_front("__isoc23_"))) {
        function.setName(name.str());
      }
    }
  }
  std::unique_ptr<Module> whole = std::move(units.front());
  for (auto& unit : drop_begin(units)) link_into(*whole, std::move(unit));
  if (any_of(whole->global_values(), may_be_in_library)) {
    std::unique_ptr<Module> model = library();
    for (GlobalObject& object : model->global_objects()) {
      if (object.isDeclaration()) continue;
      if (object.hasExternalLinkage()) object.setLinkage(GlobalValue::WeakAnyLinkage);
      if (auto* function = dyn_cast<Function>(&object)) function->addFnAttr(library_attribute);
    }
    link_into(*whole, std::move(model));
  }
  for (GlobalAlias& alias : whole->aliases()) alias.replaceAllUsesWith(alias.getAliasee());
  return whole;
}

void find_roots(Program& program) {
  Module& module = program.module;
  program.constructors = functions_listed_in(module, "llvm.global_ctors");
  program.destructors = functions_listed_in(module, "llvm.global_dtors");
  std::ranges::reverse(program.destructors);
  const Function* registration = library_function(module, "atexit");
  if (registration != nullptr && !registration->use_empty()) {
    program.destructors.insert(program.destructors.begin(),
                               library_function(module, "__polycert_at_exit"));
  }
  for (const std::string& name : program.options.entries) {
    Function* entry = module.getFunction(name);
    if (entry == nullptr || entry->isDeclaration() || entry->hasFnAttribute(library_attribute)) {
      throw Refusal{{module.getModuleIdentifier(),
                     {1, 1},
                     "no function '" + name + "' is defined; --entry NAME says where to start"}};
    }
    if (program.entries.empty())
      program.start = program.sources.locate(entry->getSubprogram()).value_or(Location());
    Function* driver = module.getFunction(std::string(driver_prefix) + name);
    program.entries.push_back(driver != nullptr ? driver : entry);
  }
  if (!program.sources.is_in_unit(program.start)) program.start = {0, {1, 1}};
}

std::optional<Context> Program::context_of(const Function& function) const {
  const auto context = contexts.find(&function);
  return context != contexts.end() ? std::optional(context->second) : std::nullopt;
}

Location Program::locate(const Instruction& instruction) const {
  if (const auto own = sources.locate(instruction.getDebugLoc().get())) return *own;
  if (const auto context = context_of(*instruction.getFunction())) return context->site;
  return sources.locate(instruction.getFunction()->getSubprogram()).value_or(start);
}

void Program::refuse(const Instruction& instruction, const std::string& what) const {
  throw Refusal{sources.message(locate(instruction), what + " is not supported")};
}

void Program::for_each_function(function_ref<void(Function&)> visit) const {
  SetVector<Constant*> found;
  for (const auto* roots : {&constructors, &entries, &destructors})
    found.insert(roots->begin(), roots->end());
  const auto add_operands = [&](User& user) {
    for (Value* operand : user.operand_values()) {
      if (isa<Constant>(operand) && !isa<ConstantData>(operand))
        found.insert(cast<Constant>(operand));
    }
  };
  for (std::size_t next = 0; next < found.size(); ++next) {
    auto* function = dyn_cast<Function>(found[next]);
    if (function == nullptr) {
      add_operands(*found[next]);
    } else if (!function->isDeclaration()) {
      visit(*function);
      for (Instruction& instruction : instructions(*function)) add_operands(instruction);
    }
  }
}

CallInst* call_marker(IRBuilder<>& builder, Marker marker, Type* result,
                      ArrayRef<Value*> arguments) {
  std::vector<Type*> types;
  for (const Value* argument : arguments) types.push_back(argument->getType());
  Module& module = *builder.GetInsertBlock()->getModule();
  return builder.CreateCall(
      module.getOrInsertFunction(name_of(marker), FunctionType::get(result, types, false)),
      arguments);
}

bool uses_any(Module& module, std::initializer_list<const char*> names) {
  return any_of(names, [&](const char* name) {
    const Function* function = library_function(module, name);
    return function != nullptr && !function->use_empty();
  });
}

void replace(CallInst& call, Value* result) {
  if (!call.use_empty()) call.replaceAllUsesWith(result);
  call.eraseFromParent();
}

Function* library_function(Module& module, const Twine& name) {
  Function* function = module.getFunction(name.str());
  return function != nullptr && function->hasFnAttribute(library_attribute) ? function : nullptr;
}

}  // namespace polycert::c
