#include <llvm/ADT/StringSwitch.h>
#include <llvm/Transforms/Utils/Cloning.h>

#include "analyzer/frontend/c/module/program.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

// Past so many copied instructions, further calls share a copy, and with it a position.
constexpr std::size_t most_copied = 100'000;

class Copier {
 public:
  explicit Copier(Program& program) : program_(program) {}

  void redirect(CallInst& call) {
    Function* callee = callee_of(call);
    if (callee == nullptr || callee->isDeclaration()) return;
    if (const auto copied = originals_.find(callee); copied != originals_.end())
      callee = copied->second;
    Context context =
        program_.context_of(*call.getFunction()).value_or(Context{program_.locate(call)});
    if (!program_.sources.is_in_unit(context.site)) context.site = program_.start;
    context.is_assertion |=
        call.hasFnAttr(assertion_attribute) || callee->hasFnAttribute(assertion_attribute);
    if (context.called.empty() && callee->hasFnAttribute(library_attribute)) {
      const std::string name = c_name_of(*callee);
      context.called = StringSwitch<std::string>(name)
                           .StartsWith("__polycert_scan", "scanf")
                           .EndsWith("change_of_errno", "errno")
                           .Default(name);
    }
    const std::optional<Location> home = program_.sources.locate(callee->getSubprogram());
    if (!context.is_assertion && home && program_.sources.is_in_unit(*home)) return;
    call.setCalledOperand(copy_of(*callee, context));
  }

 private:
  Function* copy_of(Function& original, const Context& context) {
    Function*& copy = copies_[{&original, context}];
    Function*& latest = latest_[{&original, context.is_assertion}];
    if (copy != nullptr) return copy;
    if (copied_ > most_copied && latest != nullptr) return copy = latest;
    ValueToValueMapTy unused;
    copy = latest = CloneFunction(&original, unused);
    copied_ += original.getInstructionCount();
    originals_[copy] = &original;
    program_.contexts[copy] = context;
    return copy;
  }

  Program& program_;
  std::map<std::pair<Function*, Context>, Function*> copies_;
  std::map<std::pair<Function*, bool>, Function*> latest_;
  std::map<Function*, Function*> originals_;
  std::size_t copied_ = 0;
};

}  // namespace

void copy_for_call_sites(Program& program) {
  Copier copier(program);
  program.for_each_function([&](Function& function) {
    for (CallInst* call : calls_in(function)) copier.redirect(*call);
  });
}

}  // namespace polycert::c
