// Which objects may be alive several times at once: the escape analysis that the lowering needs.
#pragma once

#include <set>

#include "analyzer/frontend/c/guess/points_to.hpp"

namespace polycert::c {

class Multiplicity {
 public:
  Multiplicity(const Program& program, const PointsTo& points_to);

  // A local of a recursive function, or a heap object whose allocation may be repeated.
  bool is_pooled(const llvm::Value& site) const;

 private:
  bool is_recursive(const llvm::Function& function) const;
  bool is_in_loop(const llvm::Instruction& instruction) const;

  std::map<const llvm::Function*, std::set<const llvm::Function*>> callees_;
  std::set<const llvm::BasicBlock*> looping_;
  std::set<const llvm::Function*> repeated_;
  mutable std::map<const llvm::Function*, bool> is_recursive_;
};

}  // namespace polycert::c
