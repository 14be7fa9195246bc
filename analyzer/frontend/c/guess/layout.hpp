// Cuts each object into segments, so that every access to it covers whole cells of one segment.
// Accesses that may share a byte share a segment, whose cell is the largest that suits them all.
#pragma once

#include "analyzer/frontend/c/guess/points_to.hpp"

namespace polycert::c {

struct Layout {
  std::vector<Object> objects;
  std::map<const llvm::CallInst*, CopyPlan> plans;
};

Layout lay_out(const Program& program, const PointsTo& points_to);

// Even if it comes in a register, as a scalar does.
bool returns_struct(const llvm::Function* callee);

}  // namespace polycert::c
