// Two idioms take far fewer inputs than they seem to. With those, a program's runs can be listed.
#include "analyzer/frontend/c/module/program.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

// RAND_MAX is at least this.
constexpr std::uint64_t least_rand_max = 32767;

bool calls_library(const Value& value, StringRef name) {
  const auto* call = dyn_cast<CallInst>(&value);
  const Function* callee = call != nullptr ? callee_of(*call) : nullptr;
  return callee != nullptr && callee->hasFnAttribute(library_attribute) &&
         callee->getName() == name;
}

// The model's `rand` takes no notice of the seed, so in `srand(time(NULL))` any time will do.
void drop_seed(CallInst& time) {
  if (time.arg_size() != 1 || !isa<ConstantPointerNull>(time.getArgOperand(0)) ||
      !time.hasOneUser())
    return;
  const User* user = time.user_back();
  if (isa<CastInst>(user) && user->hasOneUser()) user = user->user_back();
  if (!calls_library(*user, "srand") && !calls_library(*user, "srandom")) return;
  time.replaceAllUsesWith(Constant::getNullValue(time.getType()));
  time.eraseFromParent();
}

// The results of `rand` below n give `rand() % n` all its values.
void narrow(CallInst& random) {
  const auto* remainder =
      random.hasOneUse() ? dyn_cast<BinaryOperator>(random.user_back()) : nullptr;
  if (remainder == nullptr || remainder->getOpcode() != Instruction::SRem) return;
  const auto* divisor = dyn_cast<ConstantInt>(remainder->getOperand(1));
  if (divisor == nullptr || divisor->isZero() || divisor->getValue().ugt(least_rand_max)) return;
  IRBuilder<> builder(&random);
  CallInst* input =
      call_marker(builder, Marker::input, random.getType(),
                  {builder.getInt64(0), builder.getInt64(divisor->getZExtValue() - 1)});
  input->addFnAttr(Attribute::get(builder.getContext(), name_attribute, "rand"));
  random.replaceAllUsesWith(input);
  random.eraseFromParent();
}

}  // namespace

void narrow_randomness(Function& function) {
  for (CallInst* call : calls_in(function)) {
    if (calls_library(*call, "time")) {
      drop_seed(*call);
    } else if (calls_library(*call, "rand")) {
      narrow(*call);
    }
  }
}

}  // namespace polycert::c
