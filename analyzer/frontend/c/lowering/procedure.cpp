#include "analyzer/frontend/c/lowering/procedure.hpp"

#include <llvm/ADT/DepthFirstIterator.h>
#include <llvm/IR/CFG.h>

#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

// A block that only branches on a phi, as for a loop's `a && b`. An edge can go straight through.
const BranchInst* branch_on_phi(const BasicBlock& block) {
  const auto* branch = dyn_cast<BranchInst>(block.getTerminator());
  if (branch == nullptr || !branch->isConditional() || block.front().getNextNode() != branch)
    return nullptr;
  if (!isa<PHINode>(block.front()) || branch->getCondition() != &block.front() ||
      !block.front().hasOneUse())
    return nullptr;
  const auto has_phi = [](const BasicBlock* next) { return isa<PHINode>(next->front()); };
  return any_of(successors(&block), has_phi) ? nullptr : branch;
}

}  // namespace

Procedure::Procedure(Lowering& lowering, const Function& function)
    : lowering_(lowering),
      program_(lowering.program),
      function_(function),
      signature_(lowering.signature_of(function)),
      code_(lowering.code) {}

void Procedure::locate(const Instruction& instruction) {
  Origin& origin = code_.origin;
  // An instruction with no position belongs with the one before it.
  if (!instruction.getDebugLoc() && &instruction != &function_.front().front()) return;
  origin.written = program_.locate(instruction);
  if (const auto context = program_.context_of(function_)) {
    origin.site = context->site;
    if (context->is_assertion) origin.written = origin.site;
  } else if (program_.sources.is_in_unit(origin.written)) {
    origin.site = origin.written;
  }
}

Procedure::Scalars Procedure::declare(const std::vector<Slot>& slots, const std::string& name,
                                      std::vector<std::string>& names) {
  Scalars scalars;
  for (const Slot& slot : slots) {
    const std::vector<std::string> own =
        declare_slot(code_, slot, {.name = name, .is_temporary = true});
    scalars.push_back(slot.unpack(own.data()));
    append_range(names, own);
  }
  return scalars;
}

void Procedure::write() {
  code_.origin.function = c_name_of(function_);
  code_.origin.site = program_.start;
  locate(function_.front().front());
  code_.begin_procedure(signature_.name);
  std::vector<std::string> parameters;
  const Scalars given = declare(signature_.parameters, "_given", parameters);
  auto next = given.begin();
  for (const llvm::Argument& parameter : function_.args()) {
    const std::size_t count = leaves_of(parameter.getType(), program_.layout()).size();
    values_[&parameter] = {next, next + count};
    next += count;
  }
  if (function_.isVarArg()) pack_ = *next;
  declare(signature_.results, "_result", results_);
  frame_.emplace(code_, lowering_.guesses, lowering_.objects, function_, signature_.is_running);

  df_iterator_default_set<const BasicBlock*> reachable;
  for (const BasicBlock* block : depth_first_ext(&function_, reachable))
    labels_[block] = code_.label();
  std::vector<const BasicBlock*> blocks;
  for (const BasicBlock& block : function_) {
    if (!reachable.contains(&block) || branch_on_phi(block) != nullptr) continue;
    blocks.push_back(&block);
    for (const PHINode& phi : block.phis()) {
      if (phi.getType()->isAggregateType()) program_.refuse(phi, "a choice between aggregates");
      Phi& own =
          phis_[&phi] = {{lowering_.width_of(phi.getType()), lowering_.guesses.shape_of(phi)}};
      values_[&phi] = declare({own.slot}, "_choice", own.names);
    }
  }
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    next_block_ = i + 1 < blocks.size() ? blocks[i + 1] : nullptr;
    const auto first = find_if(
        *blocks[i], [](const Instruction& one) { return one.getDebugLoc().get() != nullptr; });
    if (first != blocks[i]->end()) locate(*first);
    code_.place(labels_.at(blocks[i]));
    for (const Instruction& one : make_range(blocks[i]->getFirstNonPHIIt(), blocks[i]->end())) {
      current_ = &one;
      locate(one);
      one.isTerminator() ? terminator(one) : define(one, instruction(one));
      release_operands();
    }
  }
  for (const BasicBlock& block : function_) {
    if (!reachable.contains(&block)) dead_assertions(block);
  }
  code_.end_procedure(parameters, results_);
}

// They are reported like any other. Each block before them ends in a jump, so no run gets here.
void Procedure::dead_assertions(const BasicBlock& block) {
  for (const Instruction& one : block) {
    const std::optional<Marker> kind = marker_of(one);
    locate(one);
    if (kind == Marker::probe) marker(cast<CallInst>(one), *kind);
    if (kind == Marker::fail || kind == Marker::check)
      check(*one.getOperand(kind == Marker::check ? 1 : 0), 1);
  }
}

void Procedure::terminator(const Instruction& instruction) {
  const BasicBlock& block = *instruction.getParent();
  if (const auto* jump = dyn_cast<BranchInst>(&instruction)) {
    if (jump->isUnconditional()) return edge(block, *jump->getSuccessor(0));
    branch(block, natural(*jump->getCondition()), *jump->getSuccessor(0), *jump->getSuccessor(1));
  } else if (const auto* choice = dyn_cast<SwitchInst>(&instruction)) {
    const Scalar value = operand(*choice->getCondition());
    const bool is_signed = value.bits.range().low < 0;
    const Number chosen = wrapped(code_, plain(code_, value), value.width, is_signed);
    for (const auto& way : choice->cases()) {
      const Number wanted =
          wrapped(code_, integer_of(way.getCaseValue()->getValue()), value.width, is_signed);
      edge(block, *way.getCaseSuccessor(), equal(chosen, wanted));
    }
    edge(block, *choice->getDefaultDest());
  } else if (const auto* exit = dyn_cast<ReturnInst>(&instruction)) {
    const Scalars values =
        exit->getReturnValue() != nullptr ? raw(*exit->getReturnValue()) : Scalars();
    auto name = results_.begin();
    for (const auto [slot, value] : zip(signature_.results, values)) {
      for (const Number& part : slot.pack(code_, value)) code_.assign(*name++, part);
    }
    frame_->leave_function();
    code_.line("return");
  } else if (isa<UnreachableInst>(instruction)) {
    const std::optional<Marker> before =
        instruction.getPrevNode() != nullptr ? marker_of(*instruction.getPrevNode()) : std::nullopt;
    if (before != Marker::fail && before != Marker::stop && before != Marker::give_up) {
      code_.guess(0, "a return from a function that is declared not to return");
    }
    code_.line("end");
  } else {
    program_.refuse(instruction,
                    isa<IndirectBrInst>(instruction) ? "a computed 'goto'" : "'asm goto'");
  }
}

void Procedure::branch(const BasicBlock& from, const Number& condition, const BasicBlock& yes,
                       const BasicBlock& no) {
  const bool falls_into_yes = &yes == next_block_;
  edge(from, falls_into_yes ? no : yes, falls_into_yes ? !condition : condition);
  edge(from, falls_into_yes ? yes : no);
}

void Procedure::edge(const BasicBlock& from, const BasicBlock& to, const Number& condition) {
  if (!isa<PHINode>(to.front())) return code_.jump(labels_.at(&to), condition);
  if (const BranchInst* onward = branch_on_phi(to)) {
    const Number value = natural(*cast<PHINode>(to.front()).getIncomingValueForBlock(&from));
    if (value.is_constant()) return edge(to, *onward->getSuccessor(value.is(0) ? 1 : 0), condition);
    return code_.when(
        condition, [&] { branch(to, value, *onward->getSuccessor(0), *onward->getSuccessor(1)); });
  }
  code_.when(condition, [&] {
    std::vector<Assignment> moves;
    for (const PHINode& phi : to.phis()) {
      const Phi& own = phis_.at(&phi);
      const std::vector<Number> parts =
          own.slot.pack(code_, operand(*phi.getIncomingValueForBlock(&from)));
      for (const auto [name, part] : zip(own.names, parts)) moves.push_back({name, part});
    }
    code_.assign_together(std::move(moves));
    code_.jump(labels_.at(&to));
  });
}

}  // namespace polycert::c
