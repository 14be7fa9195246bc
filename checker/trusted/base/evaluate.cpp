#include "trusted/base/evaluate.hpp"

namespace certcheck {

namespace {

using Arguments = std::vector<const Value*>;

// And or Or: one argument with the value `decisive` settles it.
Value connective(const Arguments& args, bool decisive) {
  bool is_missing = false;
  for (const Value* arg : args) {
    if (!arg->has_value()) {
      is_missing = true;
    } else if (is_true(**arg) == decisive) {
      return from_bool(decisive);
    }
  }
  if (is_missing) return std::nullopt;
  return from_bool(!decisive);
}

Value sum(const Arguments& args) {
  Integer total = 0;
  for (const Value* arg : args) {
    if (!arg->has_value()) return std::nullopt;
    total = total + **arg;
  }
  return total;
}

Value negation(const Value& operand) {
  if (!operand) return std::nullopt;
  return from_bool(!is_true(*operand));
}

Value choice(const Value& condition, const Value& if_true, const Value& if_false) {
  if (!condition) return std::nullopt;
  return is_true(*condition) ? if_true : if_false;
}

Value binary(Op op, const Value& a, const Value& b) {
  if (!a || !b) return std::nullopt;
  if (is_division(op) && *b == 0) return std::nullopt;
  return evaluate_binary(op, *a, *b);
}

}  // namespace

Value evaluate(Op op, const Arguments& args) {
  switch (op) {
    case Op::Not: return negation(*args[0]);
    case Op::And: return connective(args, false);
    case Op::Or: return connective(args, true);
    case Op::Ite: return choice(*args[0], *args[1], *args[2]);
    case Op::Add: return sum(args);
    case Op::Equal:
    case Op::Less:
    case Op::AtMost:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Div:
    case Op::Mod: return binary(op, *args[0], *args[1]);
    default: return std::nullopt;
  }
}

}  // namespace certcheck
