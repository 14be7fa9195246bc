// A call of `printf` or `scanf` with a literal format becomes one library call for each conversion,
// so that a proof need not follow the library through the format. Other calls are prepared for the
// library here too.
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSwitch.h>
#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/IntrinsicInst.h>

#include "analyzer/frontend/c/module/program.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

struct Conversion {
  bool has_star = false;  // A width that is an argument; for `scanf`, no assignment.
  bool has_star_precision = false;
  bool is_after_space = false;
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
  const StringRef whole = format;
  std::vector<Conversion> conversions;
  while (format = format.drop_until([](char c) { return c == '%'; }), format.consume_front("%")) {
    if (format.consume_front("%")) continue;
    Conversion& next = conversions.emplace_back();
    const StringRef before = whole.drop_back(format.size() + 1);
    next.is_after_space = !before.empty() && isSpace(before.back());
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

  // An argument, or else a standard stream, which only a few programs can have closed.
  void use_stream(std::optional<unsigned> argument, const char* standard) {
    if (argument) {
      run("use_stream", {call_.getArgOperand(*argument)});
    } else if (uses_any(*call_.getModule(),
                        {"fclose", "__polycert_quiet_fclose", "freopen", "freopen64"})) {
      run(Twine("use_") + standard, {});
    }
  }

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
        state = run("scan_characters", {state, target, number(std::max(conversion.width, 1L)),
                                        number(conversion.is_after_space)});
      } else if (conversion.is_one_of(floating_letters)) {
        const bool is_double = conversion.length == "l" && has_wide_double();
        state = run(is_double ? "scan_double" : "scan_float", {state, target});
      } else {
        state = run("scan_integer" + Twine(bits_of(conversion)), {state, target});
        limit_to_width(conversion, state, target);
      }
    }
    call_.replaceAllUsesWith(run("scanned", {state}));
  }

 private:
  // As `input_integer` in the library does.
  void limit_to_width(const Conversion& conversion, Value* state, Value* target) {
    if (conversion.width <= 0 || conversion.width > 11) return;
    const long base = conversion.is_one_of("xX") ? 16 : conversion.letter == 'o' ? 8 : 10;
    long bound = 1;
    for (long i = 0; i < conversion.width; ++i) bound *= base;
    const unsigned bits = bits_of(conversion);
    if (bound > maxIntN(bits)) return;
    run("scan_between" + Twine(bits), {state, target, number(-bound / base), number(bound)});
  }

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

  Value* run(const Twine& name, std::vector<Value*> arguments) {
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
      Expansion(*call, index).use_stream(index == 1 ? std::optional(1U) : std::nullopt, "stdout");
      call->eraseFromParent();
      continue;
    }
    if (name != "printf" && name != "scanf") continue;
    const std::optional<StringRef> format = literal_at(*call->getArgOperand(index));
    const auto conversions = format ? conversions_in(*format) : std::nullopt;
    if (!conversions) continue;
    if (name == "scanf" && any_of(*conversions, std::mem_fn(&Conversion::has_star))) continue;
    Expansion expansion(*call, index);
    expansion.use_stream(index == 1 ? std::optional(0U) : std::nullopt,
                         name == "printf" ? "stdout" : "stdin");
    name == "printf" ? expansion.print(*conversions) : expansion.scan(*conversions);
    call->eraseFromParent();
  }
}

}  // namespace polycert::c
