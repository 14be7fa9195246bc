#include "analyzer/frontend/c/condition.hpp"

#include <algorithm>

namespace polycert::c {

namespace {

using Kind = Line::Kind;

bool can_be_guarded(const Line& line) {
  return line.kind == Kind::read || line.kind == Kind::check || line.kind == Kind::assume;
}

Line jump_to(const std::string& label) { return {.kind = Kind::jump, .text = label}; }

}  // namespace

Condition negated(Condition condition) {
  condition.holds = !condition.holds;
  condition.is_and = !condition.is_and;
  for (Condition& part : condition.parts) part = negated(std::move(part));
  return condition;
}

Condition short_circuit(bool is_and, Condition first, Condition second) {
  if (!first.is_simple() || !second.is_simple() ||
      !std::ranges::all_of(second.setup, can_be_guarded)) {
    Condition both{.is_and = is_and};
    both.parts.push_back(std::move(first));
    both.parts.push_back(std::move(second));
    return both;
  }
  const Expr goes_on = is_and ? first.holds : !first.holds;
  for (Line& line : second.setup) {
    line.value = line.kind == Kind::read ? goes_on && line.value : !goes_on || line.value;
    first.setup.push_back(std::move(line));
  }
  first.holds = is_and ? first.holds && second.holds : first.holds || second.holds;
  return first;
}

void exit_unless(Code& code, const Condition& condition, const Line& exit) {
  if (condition.is_simple()) {
    code.append(condition.setup);
    if (condition.holds.is_true()) return;
    code.add(Kind::if_then, !condition.holds);
    code.add(exit);
    code.add(Kind::fi);
  } else if (condition.is_and) {
    for (const Condition& part : condition.parts) exit_unless(code, part, exit);
  } else {
    const std::string holds = code.label("holds");
    exit_unless(code, negated(condition.parts[0]), jump_to(holds));
    exit_unless(code, condition.parts[1], exit);
    code.add_text(Kind::label, holds);
  }
}

void branch(Code& code, const Condition& condition, const std::function<void()>& if_true,
            const std::function<void()>& if_false) {
  if (condition.is_simple()) {
    code.append(condition.setup);
    code.add(Kind::if_then, condition.holds);
    if_true();
    code.add(Kind::otherwise);
    if_false();
    code.add(Kind::fi);
    return;
  }
  const std::string otherwise = code.label("otherwise");
  const std::string joined = code.label("joined");
  exit_unless(code, condition, jump_to(otherwise));
  if_true();
  code.add(jump_to(joined));
  code.add_text(Kind::label, otherwise);
  if_false();
  code.add_text(Kind::label, joined);
}

Value value_of(Code& code, const Condition& condition) {
  if (condition.is_simple()) {
    code.append(condition.setup);
    return Value::of_truth(condition.holds);
  }
  const Var flag = code.temporary();
  branch(
      code, condition, [&] { code.assign(flag, Expr::number(1)); },
      [&] { code.assign(flag, Expr::number(0)); });
  return Value::of_type(Expr::variable(flag), bool_type);
}

}  // namespace polycert::c
