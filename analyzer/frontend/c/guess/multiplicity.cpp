#include "analyzer/frontend/c/guess/multiplicity.hpp"

#include <llvm/ADT/SCCIterator.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/InstIterator.h>

namespace polycert::c {

using namespace llvm;

Multiplicity::Multiplicity(const Program& program, const PointsTo& points_to) {
  SetVector<const Function*> repeated;
  std::set<const Function*> called(program.entries.begin(), program.entries.end());
  if (program.options.repeats) repeated.insert(program.entries.begin(), program.entries.end());
  for (const Function* function : points_to.functions()) {
    for (auto component = scc_begin(function); !component.isAtEnd(); ++component) {
      if (component.hasCycle()) looping_.insert(component->begin(), component->end());
    }
    callees_[function];
    for (const Instruction& instruction : instructions(*function)) {
      if (!isa<CallInst>(instruction)) continue;
      for (const Function* callee : points_to.callees_of(cast<CallInst>(instruction))) {
        if (callee->isDeclaration()) continue;
        callees_[function].insert(callee);
        if (!called.insert(callee).second || is_in_loop(instruction)) repeated.insert(callee);
      }
    }
  }
  for (std::size_t next = 0; next < repeated.size(); ++next) {
    const std::set<const Function*>& more = callees_.at(repeated[next]);
    repeated.insert(more.begin(), more.end());
  }
  repeated_ = {repeated.begin(), repeated.end()};
}

bool Multiplicity::is_in_loop(const Instruction& instruction) const {
  return looping_.contains(instruction.getParent());
}

bool Multiplicity::is_recursive(const Function& function) const {
  const auto [known, is_new] = is_recursive_.try_emplace(&function);
  if (!is_new) return known->second;
  SetVector<const Function*> reached(callees_.at(&function).begin(), callees_.at(&function).end());
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const std::set<const Function*>& more = callees_.at(reached[next]);
    reached.insert(more.begin(), more.end());
  }
  return known->second = reached.contains(&function);
}

bool Multiplicity::is_pooled(const Value& site) const {
  const auto* instruction = dyn_cast<Instruction>(&site);
  if (instruction == nullptr) return false;
  if (isa<AllocaInst>(site)) return is_recursive(*instruction->getFunction());
  return is_in_loop(*instruction) || repeated_.contains(instruction->getFunction());
}

}  // namespace polycert::c
