// The markers that only had to get past the compiler become flags, names and attributes.
#include <llvm/IR/InstIterator.h>

#include "analyzer/frontend/c/module/program.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

// Flags the shift whose count this is, as other signed arithmetic is flagged.
void flag_shift(Value& count) {
  for (User* user : count.users()) {
    auto* instruction = cast<Instruction>(user);
    if (isa<CastInst>(instruction)) flag_shift(*instruction);
    if (instruction->getOpcode() == Instruction::Shl && instruction->getOperand(1) == &count) {
      instruction->setHasNoSignedWrap();
    }
  }
}

// `x | zero` and `x - zero` become `x` again.
void remove_zero(Instruction& zero, bool is_shift_count) {
  for (User* user : to_vector(zero.users())) {
    auto* instruction = cast<Instruction>(user);
    if (isa<CastInst>(instruction)) {
      remove_zero(*instruction, is_shift_count);
      continue;
    }
    if (is_shift_count) flag_shift(*instruction);
    instruction->replaceAllUsesWith(instruction->getOperand(0));
    instruction->eraseFromParent();
  }
  zero.eraseFromParent();
}

unsigned number_at(const CallInst& call, unsigned index) {
  return cast<ConstantInt>(call.getArgOperand(index))->getZExtValue();
}

void pass_on(CallInst& marker) {
  marker.replaceAllUsesWith(marker.getArgOperand(0));
  marker.eraseFromParent();
}

void describe_calls(Value& callee, const CallInst& marker) {
  for (User* user : callee.users()) {
    if (isa<CastInst>(user)) describe_calls(*user, marker);
    auto* call = dyn_cast<CallInst>(user);
    if (call == nullptr) continue;
    LLVMContext& context = call->getContext();
    if (number_at(marker, 1) != 0) call->addFnAttr(Attribute::get(context, assertion_attribute));
    if (const unsigned type = number_at(marker, 2)) {
      call->addFnAttr(Attribute::get(context, type_attribute, std::to_string(type)));
    }
  }
}

// So that the lowering meets each operation as an instruction.
void expand_constant_expressions(Instruction& user) {
  for (Use& operand : user.operands()) {
    auto* expression = dyn_cast<ConstantExpr>(operand);
    if (expression == nullptr || isa<Function>(expression->stripPointerCasts())) continue;
    auto* phi = dyn_cast<PHINode>(&user);
    Instruction* expanded = expression->getAsInstruction();
    expanded->insertBefore(phi != nullptr ? phi->getIncomingBlock(operand)->getTerminator()
                                          : &user);
    expanded->setDebugLoc(user.getDebugLoc());
    operand.set(expanded);
    expand_constant_expressions(*expanded);
  }
}

}  // namespace

void remove_source_markers(Function& function) {
  for (CallInst* call : calls_in(function)) {
    const std::optional<Marker> marker = marker_of(*call);
    if (marker == Marker::zero || marker == Marker::signed_zero) {
      remove_zero(*call, marker == Marker::signed_zero);
    } else if (marker == Marker::same) {
      pass_on(*call);
    } else if (marker == Marker::scoped) {
      Value* literal = call->getArgOperand(0);
      if (isa<AllocaInst>(literal)) literal->setName("literal" + scope_suffix(number_at(*call, 1)));
      pass_on(*call);
    } else if (marker == Marker::callee) {
      describe_calls(*call, *call);
      pass_on(*call);
    }
  }
  for (Instruction& instruction : instructions(function)) expand_constant_expressions(instruction);
}

}  // namespace polycert::c
