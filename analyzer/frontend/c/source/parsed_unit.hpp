// One C file in Clang's hands: parsed, then marked, then emitted as LLVM IR. No program is run, no
// file is written, and no optimisation pass sees the IR.
#pragma once

#include <llvm/IR/Module.h>

#include <memory>

#include "analyzer/frontend/c/options.hpp"
#include "analyzer/frontend/c/source/effects.hpp"

namespace polycert::c {

class ParsedUnit {
 public:
  // `text` stands for the file's contents. Throws Refusal.
  ParsedUnit(const Unit& unit, const std::string& text, const Options& options);
  ParsedUnit(ParsedUnit&&) noexcept;
  ParsedUnit& operator=(ParsedUnit&&) noexcept;
  ~ParsedUnit();

  Syntax& syntax() const;
  std::vector<Effects::Definition> definitions() const;
  std::vector<File> headers() const;
  const std::vector<Message>& notes() const;

  // Runs the source passes first. Throws Refusal.
  std::unique_ptr<llvm::Module> emit(const Effects& effects, llvm::LLVMContext& context);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace polycert::c
