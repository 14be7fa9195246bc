#include <llvm/IR/IntrinsicInst.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Local.h>

#include "analyzer/frontend/c/module/program.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

bool is_set(const CallInst& call, unsigned index) {
  return cast<ConstantInt>(call.getArgOperand(index))->isOne();
}

// By the number of UBSan's handler in Clang 19.
CheckKind kind_of_trap(const Program& program, const CallInst& trap) {
  switch (cast<ConstantInt>(trap.getArgOperand(0))->getZExtValue()) {
    case 18:                              // An index.
    case 24: return CheckKind::bounds;    // A variable length.
    case 20: return CheckKind::overflow;  // A shift count.
    default: program.refuse(trap, "this check of the compiler's");
  }
}

// Says how the call ends the run, if it does, by one of the markers `fail`, `stop` and `give_up`.
void settle_ending(const Program& program, CallInst& call, bool is_in_assertion) {
  IRBuilder<> builder(&call);
  Type* nothing = builder.getVoidTy();
  const auto fail = [&](CheckKind kind) {
    return call_marker(builder, Marker::fail, nothing, {builder.getInt32(static_cast<int>(kind))});
  };
  const std::optional<Marker> marker = marker_of(call);
  const Function* callee = callee_of(call);
  is_in_assertion |= call.hasFnAttr(assertion_attribute);
  if (call.getIntrinsicID() == Intrinsic::ubsantrap) {
    fail(kind_of_trap(program, call));
  } else if (marker == Marker::round) {
    is_in_assertion |= is_set(call, 0);
    if (is_in_assertion && is_set(call, 1)) fail(CheckKind::assertion);
    if (is_in_assertion && !is_set(call, 1)) call_marker(builder, Marker::spin, nothing);
    call.eraseFromParent();
  } else if (marker == Marker::exit ||
             (!marker && callee != nullptr && callee->isDeclaration() && call.doesNotReturn())) {
    is_in_assertion ? fail(CheckKind::assertion) : call_marker(builder, Marker::stop, nothing);
  } else if (is_in_assertion && callee == nullptr && !call.isInlineAsm()) {
    // Whatever it calls has no copy that knows of the assertion.
    call_marker(builder, Marker::give_up, nothing);
  }
}

bool ends_run(const Instruction& instruction) {
  const std::optional<Marker> marker = marker_of(instruction);
  return marker == Marker::fail || marker == Marker::stop || marker == Marker::give_up;
}

void fold_branch(BranchInst& branch) {
  for (const unsigned side : {1, 0}) {
    BasicBlock* ending = branch.getSuccessor(side);
    Instruction& first = ending->front();
    if (!ends_run(first) || marker_of(first) == Marker::give_up || ending == branch.getParent())
      continue;
    IRBuilder<> builder(&branch);
    builder.SetCurrentDebugLocation(first.getDebugLoc());
    Value* passes = side == 1 ? branch.getCondition() : builder.CreateNot(branch.getCondition());
    if (marker_of(first) == Marker::fail) {
      call_marker(builder, Marker::check, builder.getVoidTy(), {passes, first.getOperand(0)});
    } else {
      call_marker(builder, Marker::assume, builder.getVoidTy(), {passes});
    }
    builder.CreateBr(branch.getSuccessor(1 - side));
    branch.eraseFromParent();
    // Otherwise it would count as an assertion that no run reaches.
    if (pred_empty(ending)) changeToUnreachable(&first);
    return;
  }
}

void merge_blocks(Function& function) {
  for (BasicBlock& block : make_early_inc_range(function)) MergeBlockIntoPredecessor(&block);
}

}  // namespace

void fold_checks(const Program& program, Function& function) {
  const bool is_in_assertion = program.context_of(function).value_or(Context()).is_assertion;
  if (!is_in_assertion && function.hasFnAttribute(assertion_attribute) &&
      function.hasAddressTaken()) {
    program.refuse(function.front().front(), "a pointer to '" + c_name_of(function) + "'");
  }
  for (CallInst* call : calls_in(function)) settle_ending(program, *call, is_in_assertion);
  for (BasicBlock& block : function) {
    const auto ending = find_if(block, ends_run);
    if (ending != block.end()) changeToUnreachable(ending->getNextNode());
  }
  merge_blocks(function);
  for (BasicBlock& block : function) {
    auto* branch = dyn_cast<BranchInst>(block.getTerminator());
    if (branch != nullptr && branch->isConditional()) fold_branch(*branch);
  }
  merge_blocks(function);
}

}  // namespace polycert::c
