// Where each value may point, whatever the order of the statements. It is the inclusion-based
// analysis of Andersen, "Program analysis and specialization for the C programming language", with
// a set of offsets for each object, and a call graph that grows with it.
#pragma once

#include <llvm/ADT/SetVector.h>

#include <deque>
#include <unordered_map>

#include "analyzer/frontend/c/guess/guesses.hpp"
#include "analyzer/frontend/c/guess/offsets.hpp"

namespace polycert::c {

// By object. The plain numbers among a value's values are offsets from the object 0.
using Targets = std::map<ObjectId, Offsets>;

class PointsTo {
 public:
  // The pointers that were stored at these offsets, in so many bytes.
  using Contents = std::map<std::pair<Offsets, std::int64_t>, Targets>;

  explicit PointsTo(const Program& program);

  const std::vector<const llvm::Value*>& sites() const { return sites_; }  // From object 1.
  const Contents& contents_of(ObjectId object) const { return contents_[object - 1]; }
  const llvm::SetVector<const llvm::Function*>& functions() const { return functions_; }
  std::vector<const llvm::Function*> callees_of(const llvm::CallInst& call) const;

  // Of a variable, its contents. Of a function that has a body, see `result_of`.
  Targets of(const llvm::Value& value) const;
  Targets result_of(const llvm::Function& function) const;
  Offsets numbers_in(const llvm::Value& value) const;

 private:
  struct Node {
    Targets targets;
    unsigned growths = 0;
  };

  ObjectId id_of(const llvm::Value& site);
  Targets read(const llvm::Value& value);
  void grow(Node& node, const Targets& more);
  void visit(const llvm::Instruction& instruction);
  Targets visit_arithmetic(const llvm::BinaryOperator& operation);
  Targets visit_step(const llvm::GetElementPtrInst& step);
  Targets visit_call(const llvm::CallInst& call);
  Targets load(const Targets& address, std::int64_t size, bool takes_pointers) const;
  void store(ObjectId object, Offsets offsets, std::int64_t size, const Targets& value);
  void copy(const llvm::CallInst& call);

  const Program& program_;
  std::vector<const llvm::Value*> sites_;
  std::unordered_map<const llvm::Value*, ObjectId> ids_;
  std::deque<Contents> contents_;
  std::unordered_map<const llvm::Value*, Node> values_;
  std::unordered_map<const llvm::Value*, bool> is_variable_;
  std::unordered_map<const llvm::Function*, Node> results_;
  std::unordered_map<const llvm::Function*, Node> packs_;
  llvm::SetVector<const llvm::Function*> functions_;
  bool has_grown_ = true;
};

}  // namespace polycert::c
