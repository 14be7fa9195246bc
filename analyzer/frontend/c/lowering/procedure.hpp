// One function as a procedure. `instruction` holds the list of the instructions that are lowered,
// and `call` that of the markers and intrinsics; all others are refused.
#pragma once

#include "analyzer/frontend/c/lowering/frame.hpp"
#include "analyzer/frontend/c/lowering/lowering.hpp"

namespace polycert::c {

class Procedure {
 public:
  Procedure(Lowering& lowering, const llvm::Function& function);

  void write();

 private:
  using Scalars = std::vector<Scalar>;  // One for each leaf of a type.

  // values.cpp. A value stays an expression until its last use, unless something that it reads is
  // written before that, or the use is in another block.
  Scalars raw(const llvm::Value& value);
  Scalar operand(const llvm::Value& value);
  Number natural(const llvm::Value& value);
  Scalars constant(const llvm::Constant& value);
  void define(const llvm::Instruction& instruction, Scalars scalars);
  void protect_pending_values();
  void release_operands();

  // procedure.cpp
  Context context() const { return program_.context_of(function_).value_or(Context()); }
  void locate(const llvm::Instruction& instruction);
  Scalars declare(const std::vector<Slot>& slots, const std::string& name,
                  std::vector<std::string>& names);
  void terminator(const llvm::Instruction& instruction);
  void branch(const llvm::BasicBlock& from, const Number& condition, const llvm::BasicBlock& yes,
              const llvm::BasicBlock& no);
  void edge(const llvm::BasicBlock& from, const llvm::BasicBlock& to, const Number& condition = 1);
  void dead_assertions(const llvm::BasicBlock& block);

  // instructions.cpp
  Scalars instruction(const llvm::Instruction& instruction);
  Place place_of(const llvm::Value& pointer);
  Place place_of_access(const llvm::Instruction& access);
  Scalars load(const llvm::LoadInst& load);
  void store(const llvm::StoreInst& store);
  Scalar step(const llvm::GetElementPtrInst& step);
  Scalar select(const llvm::SelectInst& select);
  Scalars part(const llvm::Instruction& instruction, llvm::ArrayRef<unsigned> indices);
  Scalars operands_of(const llvm::Instruction& instruction);

  // calls.cpp
  Scalars call(const llvm::CallInst& call);
  Scalars marker(const llvm::CallInst& call, Marker marker);
  Scalars intrinsic(const llvm::IntrinsicInst& call);
  void check(const llvm::Value& kind, const Number& holds);
  Scalars allocation(const llvm::CallInst& call);
  Scalars call_body(const llvm::CallInst& call, const llvm::Function& callee);
  Scalars call_unknown(const llvm::CallInst& call, const llvm::Function& callee);
  Scalars call_pointer(const llvm::CallInst& call);

  struct Phi {
    Slot slot;
    std::vector<std::string> names;
  };

  Lowering& lowering_;
  const Program& program_;
  const llvm::Function& function_;
  const Signature& signature_;
  Code& code_;
  std::optional<Frame> frame_;
  const llvm::Instruction* current_ = nullptr;
  const llvm::BasicBlock* next_block_ = nullptr;
  std::map<const llvm::BasicBlock*, std::string> labels_;
  std::map<const llvm::Value*, Phi> phis_;
  std::map<const llvm::Value*, Scalars> values_;
  // The values that are still expressions, each with its last use.
  std::vector<std::pair<const llvm::Value*, const llvm::Instruction*>> pending_;
  std::vector<std::string> results_;
  Scalar pack_;
};

}  // namespace polycert::c
