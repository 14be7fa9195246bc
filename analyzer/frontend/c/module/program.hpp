// A whole C program as one LLVM module, and the passes that bring it down to what is lowered.
#pragma once

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>

#include "analyzer/frontend/c/markers.hpp"
#include "analyzer/frontend/c/options.hpp"
#include "analyzer/frontend/c/report/sources.hpp"

namespace polycert::c {

constexpr const char* library_attribute = "polycert-library";

constexpr const char* name_attribute = "polycert-name";  // Of an input.

// What a copy of a function was made for.
struct Context {
  Location site;
  bool is_assertion = false;
  std::string called;  // The library function that the program itself called, if it is inside one.

  auto operator<=>(const Context&) const = default;
};

struct Program {
  llvm::Module& module;
  const Options& options;
  const Sources& sources;
  std::vector<llvm::Function*> constructors;
  std::vector<llvm::Function*> entries;
  std::vector<llvm::Function*> destructors;
  std::map<const llvm::Function*, Context> contexts;
  Location start;  // Of the first entry function.

  const llvm::DataLayout& layout() const { return module.getDataLayout(); }
  std::optional<Context> context_of(const llvm::Function& function) const;
  // Where to show an instruction: at its own position, or else at that of what led to it.
  Location locate(const llvm::Instruction& instruction) const;
  [[noreturn]] void refuse(const llvm::Instruction& instruction, const std::string& what) const;

  // Each function that has a body and may run. `visit` may change what the function refers to.
  void for_each_function(llvm::function_ref<void(llvm::Function&)> visit) const;
};

// Links the units and, if they may need it, the library. Throws Refusal.
std::unique_ptr<llvm::Module> link(std::vector<std::unique_ptr<llvm::Module>> units,
                                   llvm::function_ref<std::unique_ptr<llvm::Module>()> library);
// Finds the functions that a run starts with.
void find_roots(Program& program);

// These run on each function, in this order.
void remove_source_markers(llvm::Function& function);
void expand_formats(llvm::Function& function);
void narrow_randomness(llvm::Function& function);
void simplify_calls(const Program& program, llvm::Function& function);

// The part of that which replaces an intrinsic, where C or a marker can say the same.
void simplify_intrinsic(llvm::IntrinsicInst& call);

// Copies the functions of headers, of the library and of assertions for each call in a unit, so
// that their checks have that call's position, and their guesses that call's arguments.
void copy_for_call_sites(Program& program);

// Turns each branch to a failure into a check, and each branch to `stop` into an assumption.
void fold_checks(const Program& program, llvm::Function& function);

llvm::CallInst* call_marker(llvm::IRBuilder<>& builder, Marker marker, llvm::Type* result,
                            llvm::ArrayRef<llvm::Value*> arguments = {});
// Whether the program names one of these functions of the library.
bool uses_any(llvm::Module& module, std::initializer_list<const char*> names);
// Replaces its uses too, if it has any.
void replace(llvm::CallInst& call, llvm::Value* result);
// Null unless the library defines it.
llvm::Function* library_function(llvm::Module& module, const llvm::Twine& name);

}  // namespace polycert::c
