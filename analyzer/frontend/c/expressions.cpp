// Expressions. Clang has made every promotion and conversion a node of its own, except those
// inside `++` and `+=`.
#include <algorithm>

#include "analyzer/frontend/c/lowering.hpp"

namespace polycert::c {

namespace {

bool is_binary(const Node& node, std::string_view symbol) {
  return node.is(CXCursor_BinaryOperator) && node.name() == symbol;
}

bool is_null_pointer(const Node& node) {
  const Node inner = node.bare();
  if (inner.is(CXCursor_CStyleCastExpr)) return is_null_pointer(inner.operand());
  return inner.is(CXCursor_IntegerLiteral) && inner.constant() == 0;
}

}  // namespace

void Lowering::discard(const Node& node) { value(node, false); }

Value Lowering::value_as(const Node& node, Scalar type) {
  const Value given = value(node);
  return arithmetic_.convert(given, scalar_type(node), type);
}

Integer Lowering::constant(const Node& node) {
  const std::size_t first_line = code_.size();
  const Value given = value(node);
  const Lines lines = code_.cut(first_line);
  if (given.is_constant() && lines.empty()) return given.low;
  // It is a constant to Clang, as `(int)2.5` or `1 << 31` are.
  const std::optional<Integer> folded = node.constant();
  if (!folded || scalar_type(node).bits > 64) unit_.refuse(node, "this constant expression");
  return *folded;
}

Value Lowering::value(const Node& node, bool is_used) {
  if (node.is(CXCursor_CallExpr)) return call(node, is_used);
  if (node.type().is_void()) {
    is_used = false;
  } else {
    scalar_type(node);
  }
  if (node.is(CXCursor_CStyleCastExpr) || node.is_implicit_cast()) {
    const Node operand = node.operand();
    if (node.type().is_void()) {
      // `(void)x` only says that x is unused.
      if (!operand.bare().is(CXCursor_DeclRefExpr)) discard(operand);
      return {};
    }
    if (operand.type().is_address() && scalar_type(node).is_bool()) {
      return value_of(code_, condition(operand));
    }
    const Value given = value(operand);
    locate(node);
    return arithmetic_.convert(given, scalar_type(operand), scalar_type(node));
  }
  switch (node.kind()) {
    case CXCursor_ParenExpr: return value(node.operand(), is_used);
    case CXCursor_UnaryOperator: return unary(node, is_used);
    case CXCursor_BinaryOperator: return binary(node, is_used);
    case CXCursor_CompoundAssignOperator: return assignment(node);
    case CXCursor_ConditionalOperator: return choice(node, is_used);
    case CXCursor_StmtExpr: return statement_expression(node, is_used);
    case CXCursor_InitListExpr: {
      const std::vector<Node> items = node.operands();
      return items.empty() ? Value() : value_as(items[0], scalar_type(node));
    }
    default: return leaf(node);
  }
}

Value Lowering::leaf(const Node& node) {
  if (node.is(CXCursor_FloatingLiteral)) return {};
  const bool is_enumerator =
      node.is(CXCursor_DeclRefExpr) && node.referenced().is(CXCursor_EnumConstantDecl);
  if (is_enumerator || node.is(CXCursor_IntegerLiteral) || node.is(CXCursor_CharacterLiteral) ||
      node.is(CXCursor_UnaryExpr)) {
    if (const std::optional<Integer> number = node.constant()) return Value::constant(*number);
  }
  if (node.is(CXCursor_UnaryExpr) && node.operands().size() == 1) {
    const Node array = node.operand().without_parentheses();
    if (array.is(CXCursor_DeclRefExpr) && array.type().has_variable_length()) {
      return arithmetic_.apply("*", *binding(array).object->length,
                               Value::constant(array.type().element().size()), scalar_type(node));
    }
  }
  const Operand source = place(node);
  locate(node);
  return memory_.load(source);
}

Value Lowering::unary(const Node& node, bool is_used) {
  const CXUnaryOperatorKind op = clang_getCursorUnaryOperatorKind(node.cursor());
  switch (op) {
    case CXUnaryOperator_PreInc: return increment(node, "+", false);
    case CXUnaryOperator_PreDec: return increment(node, "-", false);
    case CXUnaryOperator_PostInc: return increment(node, "+", is_used);
    case CXUnaryOperator_PostDec: return increment(node, "-", is_used);
    case CXUnaryOperator_LNot: return value_of(code_, condition(node));
    case CXUnaryOperator_Deref: return leaf(node);
    case CXUnaryOperator_Extension:
    case CXUnaryOperator_Plus: return value(node.operand(), is_used);
    case CXUnaryOperator_Minus:
    case CXUnaryOperator_Not: {
      const Value operand = value(node.operand());
      locate(node);
      return op == CXUnaryOperator_Minus ? arithmetic_.negate(operand, scalar_type(node))
                                         : arithmetic_.complement(operand, scalar_type(node));
    }
    default: refuse_expression(node);
  }
}

Value Lowering::binary(const Node& node, bool is_used) {
  const std::string symbol = node.name();
  const std::vector<Node> sides = node.operands();
  if (symbol == "=") return assignment(node);
  if (symbol == "&&" || symbol == "||") return value_of(code_, condition(node));
  if (symbol == ",") {
    discard(sides[0]);
    return value(sides[1], is_used);
  }
  if (const std::optional<bool> answer = pointer_test(node))
    return Value::constant(*answer ? 1 : 0);
  const std::vector<Operand> operands = unordered(node, {[&] {
                                                           return Operand{nullptr, value(sides[0])};
                                                         },
                                                         [&] {
                                                           return Operand{nullptr, value(sides[1])};
                                                         }});
  return arithmetic_.apply(symbol, *operands[0].value, *operands[1].value, scalar_type(sides[0]));
}

Value Lowering::assignment(const Node& node) {
  const std::vector<Node> sides = node.operands();
  const std::vector<Operand> operands = unordered(node, {[&] {
                                                           return Operand{nullptr, value(sides[1])};
                                                         },
                                                         [&] { return place(sides[0]); }});
  const Operand& target = operands[1];
  Value given = *operands[0].value;
  std::string symbol = node.name();
  symbol.pop_back();
  if (!symbol.empty()) {
    const Scalar type = target.object->type;
    const bool is_shift = symbol == "<<" || symbol == ">>";
    const Scalar computed = is_shift ? type.promoted() : scalar_type(sides[1]);
    locate(sides[0]);
    const Value old = memory_.load(target);
    locate(node);
    given = arithmetic_.apply(symbol, arithmetic_.convert(old, type, computed), given, computed);
    given = arithmetic_.convert(given, computed, type);
  }
  return store(sides[0], target, given);
}

Value Lowering::increment(const Node& node, const char* symbol, bool gives_old) {
  const Operand target = place(node.operand());
  const Scalar type = target.object->type;
  locate(node.operand());
  Value old = memory_.load(target);
  const Value kept = gives_old ? code_.hold(old) : Value();
  locate(node);
  const Value exact = arithmetic_.apply(symbol, old, Value::constant(1), type.promoted());
  const Value now =
      store(node.operand(), target, arithmetic_.convert(exact, type.promoted(), type));
  return gives_old ? kept : now;
}

Value Lowering::store(const Node& node, const Operand& place, const Value& value) {
  if (place.object->is_const) unit_.refuse(node, "writing to a constant");
  locate(node);
  return memory_.store(place, value);
}

Value Lowering::choice(const Node& node, bool is_used) {
  const std::vector<Node> parts = node.operands();
  const Condition test = condition(parts[0]);
  if (test.is_simple() && test.holds.is_constant()) {
    code_.append(test.setup);
    return value(parts[test.holds.is_true() ? 1 : 2], is_used);
  }
  const Var result = is_used ? code_.temporary() : 0;
  std::vector<Value> values;
  const auto side = [&](const Node& part) {
    values.push_back(value(part, is_used));
    if (is_used) code_.assign(result, values.back().expr);
  };
  locate(node);
  branch(
      code_, test, [&] { side(parts[1]); }, [&] { side(parts[2]); });
  if (!is_used) return {};
  return {Expr::variable(result), std::min(values[0].low, values[1].low),
          std::max(values[0].high, values[1].high)};
}

Condition Lowering::condition(const Node& node) {
  const Node inner = node.without_parentheses();
  if (inner.is_unary(CXUnaryOperator_LNot)) return negated(condition(inner.operand()));
  if (is_binary(inner, "&&") || is_binary(inner, "||")) {
    const std::vector<Node> sides = inner.operands();
    Condition first = condition(sides[0]);
    return short_circuit(is_binary(inner, "&&"), std::move(first), condition(sides[1]));
  }
  const std::size_t first_line = code_.size();
  Expr holds;
  if (inner.type().is_address()) {
    if (!inner.bare().is(CXCursor_StringLiteral)) address(inner);
  } else {
    const Value given = value(inner);
    const Scalar type = scalar_type(inner);
    holds = (type.is_floating() ? arithmetic_.convert(given, type, bool_type) : given).truth();
  }
  return {code_.cut(first_line), holds};
}

// `p == NULL` and `p != NULL`: every pointer here points to an object.
std::optional<bool> Lowering::pointer_test(const Node& node) {
  const std::vector<Node> sides = node.operands();
  if (!sides[0].type().is_address() && !sides[1].type().is_address()) return std::nullopt;
  const bool is_equality = is_binary(node, "==") || is_binary(node, "!=");
  if (!is_equality || is_null_pointer(sides[0]) == is_null_pointer(sides[1])) {
    unit_.refuse(node, "comparing or subtracting pointers");
  }
  address(sides[is_null_pointer(sides[0]) ? 1 : 0]);
  return is_binary(node, "!=");
}

Operand Lowering::place(const Node& node) {
  const Node inner = node.without_parentheses();
  scalar_type(inner);
  if (inner.is(CXCursor_DeclRefExpr)) return binding(inner);
  if (inner.is(CXCursor_ArraySubscriptExpr)) return cell(inner);
  if (!inner.is_unary(CXUnaryOperator_Deref)) refuse_expression(inner);
  return address(inner.operand());
}

Operand Lowering::cell(const Node& node) {
  std::vector<Node> sides = node.operands();
  if (!sides[0].type().is_address()) std::swap(sides[0], sides[1]);
  const std::vector<Operand> operands = unordered(node, {[&] { return address(sides[0]); },
                                                         [&] {
                                                           return Operand{nullptr, value(sides[1])};
                                                         }});
  const auto& [object, offset] = operands[0];
  const Value& index = *operands[1].value;
  if (offset) {
    return {object,
            Value{offset->expr + index.expr, offset->low + index.low, offset->high + index.high}};
  }
  if (object->unwritten == Input::Kind::parameter && !index.equals(0).is_true()) {
    unit_.refuse(node, "indexing an entry function's pointer, which declares no length,");
  }
  return {object, index.equals(0).is_true() ? std::nullopt : std::optional(index)};
}

// What a pointer points to.
Operand Lowering::address(const Node& node) {
  const Node inner = node.bare();
  Operand target;
  if (inner.is(CXCursor_StringLiteral)) {
    target = {&static_object(inner), Value::constant(0)};
  } else if (inner.is(CXCursor_DeclRefExpr) && inner.type().is_address()) {
    target = binding(inner);
    if (target.object == nullptr) {
      unit_.refuse(inner, "using '" + inner.name() +
                              "', whose target has no known length as in 'int a[n]',");
    }
  } else if (inner.is_unary(CXUnaryOperator_AddrOf)) {
    target = place(inner.operand());
    locate(inner);
    if (target.value) {
      const Expr end = target.object->length.value_or(Value::constant(1)).expr;
      code_.require(CheckKind::bounds,
                    target.value->at_least(0) && less_equal(target.value->expr, end));
    }
  } else {
    if (inner.is(CXCursor_CallExpr)) call(inner, true);
    if (is_null_pointer(inner)) unit_.refuse(inner, "a null pointer");
    refuse_expression(inner);
  }
  return target;
}

std::vector<Operand> Lowering::unordered(const Node& node,
                                         const std::vector<Evaluation>& evaluations) {
  try {
    std::vector<Evaluation> located;
    located.reserve(evaluations.size());
    // An order's own lines stand between those of the operands.
    for (const Evaluation& evaluate : evaluations) {
      located.emplace_back([&] {
        Operand operand = evaluate();
        locate(node);
        return operand;
      });
    }
    locate(node);
    return in_any_order(code_, memory_, located);
  } catch (const TangledOrder& tangle) {
    unit_.refuse(node, "an expression that writes and uses '" + tangle.variable +
                           "' in an order that C leaves open");
  }
}

void Lowering::refuse_expression(const Node& node) const {
  const Node inner = node.bare();
  const bool is_address = inner.type().is_address();
  if (inner.is(CXCursor_MemberRefExpr)) unit_.refuse(inner, "a member of a struct or union");
  if (inner.is(CXCursor_GenericSelectionExpr)) unit_.refuse(inner, "'_Generic'");
  if (inner.is(CXCursor_CompoundLiteralExpr)) unit_.refuse(inner, "a compound literal");
  if (inner.is(CXCursor_UnaryExpr)) unit_.refuse(inner, "'sizeof' of a variable-length type");
  if (inner.is(CXCursor_DeclRefExpr) && inner.referenced().is(CXCursor_FunctionDecl)) {
    unit_.refuse(inner, "a function pointer");
  }
  if (is_address && inner.is(CXCursor_CStyleCastExpr)) unit_.refuse(inner, "a pointer cast");
  if (is_address && is_binary(inner, "=")) unit_.refuse(inner, "assigning to a pointer");
  if (is_address && !inner.is_unary(CXUnaryOperator_AddrOf) &&
      (inner.is(CXCursor_BinaryOperator) || inner.is(CXCursor_CompoundAssignOperator) ||
       inner.is(CXCursor_UnaryOperator))) {
    unit_.refuse(inner, "pointer arithmetic");
  }
  if (is_address && inner.is(CXCursor_ArraySubscriptExpr) && inner.type().is_array()) {
    unit_.refuse(inner, "a multi-dimensional array");
  }
  const Type type = inner.type().scalar() ? node.type() : inner.type();
  if (type.is_array()) unit_.refuse(inner, "an array used as a general pointer");
  unit_.refuse(inner, type.scalar() || type.is_void() ? "this extension of C" : type.description());
}

}  // namespace polycert::c
