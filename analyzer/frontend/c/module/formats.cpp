// A call of `printf` or `scanf` with a literal format becomes one library call for each conversion,
// so that a proof need not follow the library through the format.
#include <llvm/ADT/StringSwitch.h>
#include <llvm/Analysis/ValueTracking.h>

#include "analyzer/frontend/c/module/program.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

struct Conversion {
  bool has_star = false;  // A width that is an argument; for `scanf`, no assignment.
  bool has_star_precision = false;
  long width = -1;
  long precision = -1;
  StringRef length;
  char letter = 0;

  bool is_one_of(StringRef letters) const { return letters.contains(letter); }
};

constexpr const char* integer_letters = "diouxX";
constexpr const char* floating_letters = "aAeEfFgG";

// Nothing if the format has what only the library's own function knows.
std::optional<std::vector<Conversion>> conversions_in(StringRef format) {
  std::vector<Conversion> conversions;
  while (format = format.drop_until([](char c) { return c == '%'; }), format.consume_front("%")) {
    if (format.consume_front("%")) continue;
    Conversion& next = conversions.emplace_back();
    format = format.ltrim("-+ #0");
    next.has_star = format.consume_front("*");
    format.consumeInteger(10, next.width);
    if (format.consume_front(".")) {
      next.precision = 0;
      next.has_star_precision = format.consume_front("*");
      format.consumeInteger(10, next.precision);
    }
    next.length = format.take_front(format.find_first_not_of("hlzjt"));
    format = format.drop_front(next.length.size());
    if (format.empty()) return std::nullopt;
    next.letter = format.front();
    const bool is_number = next.is_one_of(integer_letters) || next.is_one_of(floating_letters);
    if (!is_number && !(next.is_one_of("cs") && next.length.empty())) return std::nullopt;
  }
  return conversions;
}

// The text of a constant string, which needs no check to be read.
std::optional<StringRef> literal_at(const Value& pointer) {
  StringRef text;
  if (!getConstantStringInfo(&pointer, text, /*TrimAtNul=*/false) || !text.contains('\0'))
    return std::nullopt;
  return text.split('\0').first;
}

class Expansion {
 public:
  Expansion(CallInst& call, unsigned format)
      : call_(call),
        builder_(&call),
        next_(format + 1),
        int_(call.getType()),
        pointer_bits_(call.getDataLayout().getPointerSizeInBits()) {}

  void use_stream(unsigned argument) { run("use_stream", {call_.getArgOperand(argument)}); }

  void print(const std::vector<Conversion>& conversions) {
    for (const Conversion& conversion : conversions) {
      if (conversion.has_star) take(int_);
      Value* precision = conversion.has_star_precision ? take(int_) : number(conversion.precision);
      if (conversion.letter == 's') {
        Value* string = take(builder_.getPtrTy());
        if (!literal_at(*string)) run("print_string", {string, precision});
      } else if (conversion.is_one_of(floating_letters)) {
        take(has_wide_double() ? builder_.getDoubleTy() : builder_.getFloatTy());
      } else {
        take(builder_.getIntNTy(std::max(bits_of(conversion), int_->getIntegerBitWidth())));
      }
    }
    if (!call_.use_empty()) call_.replaceAllUsesWith(run("printed", {}));
  }

  void scan(const std::vector<Conversion>& conversions) {
    Value* state = ConstantInt::get(int_, 0);
    for (const Conversion& conversion : conversions) {
      Value* target = take(builder_.getPtrTy());
      if (conversion.letter == 's') {
        state = run("scan_string", {state, target, number(conversion.width)});
      } else if (conversion.letter == 'c') {
        state = run("scan_characters", {state, target, number(std::max(conversion.width, 1L))});
      } else if (conversion.is_one_of(floating_letters)) {
        const bool is_double = conversion.length == "l" && has_wide_double();
        state = run("scan_floating", {state, target, number(is_double ? 8 : 4)});
      } else {
        state = run("scan_integer", {state, target, number(bits_of(conversion) / 8)});
      }
    }
    call_.replaceAllUsesWith(run("scanned", {state}));
  }

 private:
  bool has_wide_double() const { return !call_.getModule()->getTargetTriple().starts_with("avr"); }

  unsigned bits_of(const Conversion& conversion) const {
    return StringSwitch<unsigned>(conversion.length)
        .Case("hh", 8)
        .Case("h", 16)
        .Case("l", std::max(pointer_bits_, 32U))
        .Cases("ll", "j", 64)
        .Cases("z", "t", pointer_bits_)
        .Default(int_->getIntegerBitWidth());
  }

  Value* number(long value) { return builder_.getInt64(value); }

  // The next argument. If it is missing or has another type, the call is undefined.
  Value* take(Type* type) {
    Value* argument = next_ < call_.arg_size() ? call_.getArgOperand(next_++) : nullptr;
    if (argument != nullptr && argument->getType() == type && !call_.isByValArgument(next_ - 1))
      return argument;
    call_marker(builder_, Marker::fail, builder_.getVoidTy(),
                {number(static_cast<long>(CheckKind::pointer))});
    return Constant::getNullValue(type);
  }

  Value* run(const char* name, std::vector<Value*> arguments) {
    Function* function = library_function(*call_.getModule(), Twine(own_prefix) + name);
    for (const llvm::Argument& parameter : function->args()) {
      Value*& argument = arguments[parameter.getArgNo()];
      if (argument->getType()->isIntegerTy())
        argument = builder_.CreateSExtOrTrunc(argument, parameter.getType());
    }
    CallInst* call = builder_.CreateCall(function, arguments);
    for (unsigned i = 0; i < arguments.size(); ++i) call->addParamAttr(i, Attribute::NoUndef);
    return call;
  }

  CallInst& call_;
  IRBuilder<> builder_;
  unsigned next_;
  Type* int_;
  unsigned pointer_bits_;
};

}  // namespace

void expand_formats(Function& function) {
  for (CallInst* call : calls_in(function)) {
    const Function* callee = callee_of(*call);
    if (callee == nullptr || !callee->hasFnAttribute(library_attribute)) continue;
    // Old C declares `int printf();`.
    const ArrayRef<Type*> fixed = callee->getFunctionType()->params();
    if (callee->isVarArg() && call->getType() == callee->getReturnType() &&
        call->getFunctionType()->params().take_front(fixed.size()) == fixed) {
      call->mutateFunctionType(callee->getFunctionType());
    }
    StringRef name = callee->getName();
    const unsigned index = name.consume_front("f") ? 1 : 0;
    if (call->getFunctionType() != callee->getFunctionType() || call->arg_size() <= index) continue;
    if (name == "puts" && call->use_empty() && literal_at(*call->getArgOperand(0))) {
      if (index == 1) Expansion(*call, index).use_stream(1);
      call->eraseFromParent();
      continue;
    }
    if (name != "printf" && name != "scanf") continue;
    const std::optional<StringRef> format = literal_at(*call->getArgOperand(index));
    const auto conversions = format ? conversions_in(*format) : std::nullopt;
    if (!conversions) continue;
    if (name == "scanf" && any_of(*conversions, std::mem_fn(&Conversion::has_star))) continue;
    Expansion expansion(*call, index);
    if (index == 1) expansion.use_stream(0);
    name == "printf" ? expansion.print(*conversions) : expansion.scan(*conversions);
    call->eraseFromParent();
  }
}

}  // namespace polycert::c
