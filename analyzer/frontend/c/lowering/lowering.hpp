// A prepared program as `.w`: a procedure for each function, and the statements that start a run.
#pragma once

#include <llvm/ADT/SetVector.h>

#include "analyzer/frontend/c/lowering/memory.hpp"

namespace polycert::c {

// How a procedure takes and gives the scalars of its function's parameters and result.
struct Signature {
  std::string name;
  std::string is_running;
  std::vector<Slot> parameters;  // A variadic function has one more, for its pack.
  std::vector<Slot> results;
  bool returns_struct = false;
};

class Lowering {
 public:
  Lowering(const Program& program, const Guesses& guesses);

  // Fills in the text, its origins and its names. Throws Refusal.
  void write(Translation& translation);

  // The function will be lowered too.
  const Signature& signature_of(const llvm::Function& function);
  // With zeros for its arguments, which it does not read.
  void call_root(const llvm::Function& function);
  unsigned width_of(llvm::Type* type) const;

  const Program& program;
  const Guesses& guesses;
  Code code;
  Objects objects;
  Memory memory;
  std::string spins;  // Counts the rounds of the loops inside assertions.
  std::set<std::string> assumed_functions;

 private:
  void call_entries();
  Signature make_signature(const llvm::Function& function);

  std::map<const llvm::Function*, Signature> signatures_;
  llvm::SetVector<const llvm::Function*> called_;
};

}  // namespace polycert::c
