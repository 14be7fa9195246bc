#include "analyzer/audit/integer_model.hpp"

#include "analyzer/audit/arithmetic.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/frontend/while/parser.hpp"

namespace polycert::audit {

namespace {

Expr read_condition(const std::string& text) {
  return w::read_conditions(text, [](const std::string& name) {
    return name == "a" ? var_a : name == "b" ? var_b : var_r;
  })[0];
}

}  // namespace

IntegerModel::IntegerModel(std::string text) : options(std::move(text)) {
  const w::Program program = w::parse(options);
  if (!program.statements.empty()) {
    throw InputError(program.statements[0].at, "expected 'option bits N' or 'option strict'");
  }
  word = program.word;
  is_strict = program.is_strict;
}

Expr IntegerModel::in_word(const Expr& e) const {
  if (!word.upper) return Expr::truth(true);
  return less_equal(Expr::number(*word.lower), e) && less_equal(e, Expr::number(*word.upper));
}

Expr IntegerModel::passes(const Expr& e) const {
  const Expr zero = Expr::number(0);
  std::vector<Expr> conditions;
  for_each_node(e, [&](const Expr& part) {
    if (part.is_division()) {
      conditions.push_back(is_strict ? less_equal(zero, part[0]) && less(zero, part[1])
                                     : !equal(part[1], zero));
    }
    const bool is_integer_leaf = part.operands().empty() && part.sort() == Sort::integer;
    if (is_integer_leaf || is_arithmetic(part)) conditions.push_back(in_word(part));
  });
  return all_of(std::move(conditions));
}

Transition IntegerModel::assignment(const std::string& expression) const {
  const Expr value = read_condition("r = (" + expression + ")")[1];
  return {passes(value), var_r, value};
}

Transition IntegerModel::test(const std::string& condition) const {
  const Expr holds = read_condition(condition);
  return {passes(holds) && holds};
}

std::string describe_values(const std::vector<std::string>& names,
                            const std::vector<Integer>& values) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    text += (i == 0 ? "" : ", ") + names[i] + " = " + values[i].str();
  }
  return text.empty() ? "any state" : text;
}

}  // namespace polycert::audit
