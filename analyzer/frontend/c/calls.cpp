// Calls: inlined, or given the meaning that the library or the specification has for them.
#include <algorithm>

#include "analyzer/frontend/c/lowering.hpp"

namespace polycert::c {

namespace {

using Kind = Line::Kind;

// A literal, or `__func__`.
bool is_text(const Node& node) { return node.bare().is(CXCursor_StringLiteral); }

bool is_ordering(const Node& node) {
  const std::string symbol = node.is(CXCursor_BinaryOperator) ? node.name() : "";
  return symbol == "<" || symbol == "<=" || symbol == ">" || symbol == ">=" || symbol == "==";
}

}  // namespace

Value Lowering::call(const Node& node, bool is_used) {
  const Node callee = node.operands()[0].bare();
  if (!callee.is(CXCursor_DeclRefExpr) || !callee.referenced().is(CXCursor_FunctionDecl)) {
    unit_.refuse(node, "a call through a function pointer");
  }
  const Node function = callee.referenced();
  const Meaning meaning = meaning_of(function);
  const std::string name = function.name();
  const bool is_undeclared = clang_equalLocations(function.location(), callee.location()) != 0;
  if (is_undeclared && name.starts_with("__VERIFIER_nondet_") && !name.ends_with("_int")) {
    note("'" + name + "' is not declared, so it returns any int");
  }
  if (meaning == Meaning::heap) unit_.refuse(node, "heap allocation ('" + node.name() + "')");
  if (meaning == Meaning::unknown_builtin) unit_.refuse(node, "the builtin '" + node.name() + "'");
  if (!node.type().is_void() && !node.type().scalar()) {
    unit_.refuse(node,
                 "calling '" + node.name() + "', which returns " + node.type().description() + ",");
  }
  switch (meaning) {
    case Meaning::body: return inlined(node, *function.definition(), is_used);
    case Meaning::output: return output(node, is_used);
    case Meaning::annotation:
    case Meaning::assertion:
    case Meaning::assumption: specification(node, meaning); return Value::constant(1);
    case Meaning::failure:
      arguments(node, [&](const Node& argument) { return output_argument(argument); });
      code_.require(CheckKind::assertion, Expr::truth(false));
      return {};
    default: return bodiless(node, meaning, is_used);
  }
}

std::vector<Operand> Lowering::arguments(const Node& call,
                                         const std::function<Operand(const Node&)>& each) {
  std::vector<Evaluation> evaluations;
  const std::uint32_t id = ++calls_;
  for (const Node& argument : call.arguments()) {
    evaluations.emplace_back([&, argument, index = static_cast<std::uint32_t>(evaluations.size())] {
      code_.within.push_back({id, index});
      Operand operand = each(argument);
      code_.within.pop_back();
      return operand;
    });
  }
  return unordered(call, evaluations);
}

Operand Lowering::scalar_argument(const Node& call, const Node& argument) {
  if (argument.type().is_address()) {
    unit_.refuse(call, "passing a pointer to '" + call.name() + "', which has no body,");
  }
  return {nullptr, value(argument)};
}

Value Lowering::inlined(const Node& call, const Node& function, bool is_used) {
  const std::string name = function.name();
  if (std::ranges::count(frames_, function, &Frame::function) > 0) {
    unit_.refuse(call, "recursion (of '" + name + "')");
  }
  const std::vector<Node> parameters = function.arguments();
  const std::vector<Node> written = call.arguments();
  if (parameters.size() != written.size()) {
    unit_.refuse(call, "calling '" + name + "' with more or fewer arguments than it names");
  }
  const std::vector<Operand> given = arguments(call, [&](const Node& argument) -> Operand {
    if (!argument.type().is_address()) return {nullptr, value(argument)};
    // Passing on a pointer that nothing may use, such as argv, is harmless.
    const Node inner = argument.bare();
    const bool is_name = inner.is(CXCursor_DeclRefExpr) && inner.type().is_address();
    return is_name ? binding(inner) : address(argument);
  });

  const std::size_t first_access = memory_.accesses.size();
  code_.add_text(Kind::comment, name + "(), called at line " + std::to_string(code_.at.line));
  frames_.push_back({function, code_.at, code_.label(name + "_returns")});
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    bind_parameter(parameters[i], written[i], given[i]);
  }
  for (const Node& parameter : parameters) {
    if (parameter.type().has_variable_length()) discard(parameter.operand());
  }
  if (unit_.names_an_assertion(name) && !calls_a_check(function)) check_own_assertion(function);
  const Type result_type = function.type().result();
  Object* result = nullptr;
  if (is_used && !result_type.is_void()) {
    frame().result = result = &new_object(function, result_type, frames_.size());
    memory_.forget(*result);
  }
  function_body();
  code_.add_text(Kind::label, frame().end_label);
  frames_.pop_back();
  locate(call);
  // The same function may be called again before the value is used.
  Value returned = result == nullptr ? Value() : code_.hold(memory_.load({result}));
  merge_accesses(first_access);
  return returned;
}

// A body that aborts, or spins, would otherwise make a false assertion a quiet end of the run.
void Lowering::check_own_assertion(const Node& function) {
  const std::vector<Node> parameters = function.arguments();
  const std::optional<Scalar> type =
      parameters.size() == 1 ? parameters[0].type().scalar() : std::nullopt;
  code_.at = frame().call_site;
  if (!type || type->is_floating()) {
    return note("'" + function.name() +
                "' has a body and does not take just one integer, so it is no check");
  }
  const Value condition = frame().bindings.at(parameters[0]).object->contents;
  code_.require(CheckKind::assertion, !condition.equals(0));
}

void Lowering::bind_parameter(const Node& parameter, const Node& argument, const Operand& given) {
  const Type type = parameter.type();
  if (type.is_address() != argument.type().is_address()) {
    unit_.refuse(argument, "converting between a pointer and an integer");
  }
  if (!type.is_address()) {
    Object& object = new_local(parameter);
    const Value passed = arithmetic_.convert(*given.value, scalar_type(argument), object.type);
    // Not moved: the other arguments' lines follow this one's.
    if (!object.type.is_floating()) code_.assign(object.var, passed.expr);
    if (object.is_const) object.contents = {object.contents.expr, passed.low, passed.high};
    return;
  }
  if (given.object != nullptr && type.element().scalar() != given.object->type) {
    unit_.refuse(argument, "passing a pointer as one to another type");
  }
  Operand bound = given;
  if (bound.value && !bound.value->is_constant()) {
    const Var offset = variable_for(parameter, "_offset");
    code_.assign(offset, std::exchange(bound.value->expr, Expr::variable(offset)));
  }
  frame().bindings.emplace(parameter, bound);
}

// To its caller, a call is one event that touches the objects which outlive it.
void Lowering::merge_accesses(std::size_t start) {
  std::vector<Access> merged;
  const std::uint32_t id = ++calls_;
  for (const Access& access : std::span(memory_.accesses).subspan(start)) {
    if (access.object->depth > frames_.size()) continue;
    const auto same = std::ranges::find(merged, access.object, &Access::object);
    if (same == merged.end()) {
      merged.push_back({access.object, access.is_write, id});
    } else {
      same->is_write |= access.is_write;
    }
  }
  memory_.accesses.resize(start);
  memory_.accesses.insert(memory_.accesses.end(), merged.begin(), merged.end());
}

void Lowering::specification(const Node& call, Meaning meaning) {
  const std::vector<Node> written = call.arguments();
  if (written.size() != 1) unit_.refuse(call, "'" + call.name() + "' without exactly one argument");
  const std::size_t first_access = memory_.accesses.size();
  const std::uint32_t quiet_ends = quiet_ends_;
  const Condition test = condition(written[0]);
  if (meaning == Meaning::assumption) ++quiet_ends_;
  if (meaning == Meaning::annotation) {
    if (quiet_ends_ > quiet_ends ||
        std::ranges::any_of(std::span(memory_.accesses).subspan(first_access), &Access::is_write)) {
      unit_.refuse(call, "a side effect in an annotation");
    }
    // C would read `0 <= i < n` as `(0 <= i) < n`, and the writer would not.
    written[0].for_each_descendant([&](const Node& part) {
      if (is_ordering(part) && is_ordering(part.operands()[0]) &&
          (part.name() == "==") == (part.operands()[0].name() == "==")) {
        unit_.refuse(part, "a chain of comparisons in an annotation");
      }
    });
  }
  const auto demand = [&](const Expr& holds) {
    if (meaning == Meaning::assumption) {
      code_.add(Kind::assume, holds);
    } else {
      code_.require(CheckKind::assertion, holds, meaning == Meaning::annotation);
    }
  };
  locate(call);
  if (test.is_simple()) {
    code_.append(test.setup);
    demand(test.holds);
  } else {
    branch(
        code_, test, [] {}, [&] { demand(Expr::truth(false)); });
  }
}

Value Lowering::output(const Node& call, bool is_used) {
  const std::vector<Node> written = call.arguments();
  const std::vector<Operand> given =
      arguments(call, [&](const Node& argument) { return output_argument(argument); });
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (given[i].value && !scalar_type(written[i]).is_floating()) {
      code_.add(Kind::print, given[i].value->expr);
    }
  }
  if (!is_used) return {};
  return arithmetic_.approximate(scalar_type(call), "the result of '" + call.name() + "'");
}

// Printing may follow a pointer only if that cannot go wrong.
Operand Lowering::output_argument(const Node& argument) {
  if (!argument.type().is_address()) return {nullptr, value(argument)};
  const Node inner = argument.bare();
  const bool is_stream =
      inner.is(CXCursor_DeclRefExpr) && (inner.name() == "stdout" || inner.name() == "stderr");
  if (is_stream || is_text(inner)) return {};
  const std::vector<Node> parts = inner.operands();
  if (inner.is(CXCursor_ConditionalOperator) && is_text(parts[1]) && is_text(parts[2])) {
    value_of(code_, condition(parts[0]));
    return {};
  }
  const Operand text = address(argument);
  if (!text.object->is_string || !text.value->equals(0).is_true()) {
    unit_.refuse(argument, "printing through a pointer to anything but a constant string");
  }
  return {};
}

Value Lowering::bodiless(const Node& call, Meaning meaning, bool is_used) {
  const std::vector<Operand> given =
      arguments(call, [&](const Node& argument) { return scalar_argument(call, argument); });
  const std::string name = call.name();
  if (meaning == Meaning::exit) {
    // That is how a file's own macro fails, if its condition is not its first argument.
    if (is_assertion_name(unit_.first_token_of(call)))
      code_.require(CheckKind::assertion, Expr::truth(false));
    code_.add(Kind::end);
    ++quiet_ends_;
    return {};
  }
  if (meaning == Meaning::input || meaning == Meaning::library) arbitrary_.insert(name);
  const Scalar type = call.type().scalar().value_or(Scalar());
  if (type.is_floating()) return {};
  if (meaning == Meaning::first_argument) return *given[0].value;
  if (meaning == Meaning::absolute_value && given.size() == 1 && given[0].value->fits(type)) {
    const Value size = code_.hold(*given[0].value);
    code_.add(Kind::if_then, !size.at_least(0));
    code_.assign(size.expr.var(), arithmetic_.negate(size, type).expr);
    code_.add(Kind::fi);
    return {size.expr, 0, type.max()};
  }
  if (meaning != Meaning::input) {
    return is_used ? arithmetic_.approximate(type, "the result of '" + name + "'") : Value();
  }
  return code_.input(input_range(name, Expr::variable(code_.temporary()), type), Input::Kind::call,
                     name);
}

}  // namespace polycert::c
