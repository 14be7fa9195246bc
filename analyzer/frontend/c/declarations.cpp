// Variables: their objects, lifetimes and initial values.
#include <algorithm>

#include "analyzer/frontend/c/lowering.hpp"

namespace polycert::c {

void Lowering::declaration(const Node& node) {
  if (node.is(CXCursor_VarDecl) && node.is_automatic()) return local_variable(node);
  if (node.is(CXCursor_TypedefDecl)) {
    // Its length would be evaluated here.
    for (Type type = node.type(); type.is_address(); type = type.element()) {
      if (type.has_variable_length()) unit_.refuse(node, "a typedef of a variable-length array");
    }
  }
}

void Lowering::local_variable(const Node& node) {
  const std::optional<Node> initializer = node.initializer();
  if (node.has_attribute("cleanup")) unit_.refuse(node, "the attribute 'cleanup'");
  if (node.type().is_address() && !node.type().is_array() && initializer) {
    // Heap allocation is the better name for `int *p = malloc(…)`.
    initializer->for_each_descendant([&](const Node& part) {
      if (part.is(CXCursor_CallExpr) && meaning_of(part.referenced()) == Meaning::heap) {
        call(part, true);
      }
    });
  }
  // A scope that a jump can enter has made its objects already.
  const auto made = frame().bindings.find(node);
  const bool is_new = made == frame().bindings.end() || node.type().has_variable_length();
  Object& object = is_new ? new_local(node) : *made->second.object;
  if (node.type().has_variable_length()) {
    const Value length = variable_length(node);
    code_.require(CheckKind::bounds, length.at_least(1));
    object.length = {length.expr, 1, std::max<Integer>(length.high, 1)};
  }
  locate(node);
  if (is_new && initializer) object.watched.reset();
  if (!object.length || !initializer) memory_.forget(object);
  if (initializer) initialize(object, *initializer, is_new && object.is_const);
}

Var Lowering::variable_for(const Node& node, const std::string& suffix) {
  const auto [entry, is_new] = variables_[node].try_emplace(suffix);
  if (is_new) {
    const bool is_named = !node.is(CXCursor_StringLiteral) && !node.name().empty();
    const std::string name = is_named ? node.name() : "unnamed";
    const Node parent(clang_getCursorSemanticParent(node.cursor()));
    entry->second = code_.variable({name + suffix, is_named && suffix.empty() ? name : "",
                                    parent.is(CXCursor_FunctionDecl) ? parent.name() : ""});
  }
  return entry->second;
}

Object& Lowering::new_object(const Node& node, const Type& type, std::size_t depth) {
  const std::optional<Scalar> scalar = (type.is_array() ? type.element() : type).scalar();
  if (!scalar) unit_.refuse(node, type.description());
  const Var var = variable_for(node, node.is(CXCursor_FunctionDecl) ? "_result" : "");
  Object& object = objects_.emplace_back(Object{.name = node.name(),
                                                .var = var,
                                                .type = *scalar,
                                                .depth = depth,
                                                .is_const = type.is_const(),
                                                .is_volatile = type.is_volatile()});
  object.contents = Value::of_type(Expr::variable(var), *scalar);
  if (type.length()) object.length = Value::constant(*type.length());
  return object;
}

Object& Lowering::new_local(const Node& node) {
  Object& object = new_object(node, node.type(), frames_.size());
  Operand bound{&object};
  if (node.type().is_array()) {
    bound.value = Value::constant(0);
    if (code_.checks(CheckKind::uninitialized)) object.watched = variable_for(node, "_unwritten");
  }
  frame().bindings.insert_or_assign(node, bound);
  return object;
}

Value Lowering::variable_length(const Node& node) {
  const std::vector<Node> lengths = node.operands();
  if (lengths.size() != 1 || !lengths[0].type().scalar()) {
    unit_.refuse(node, "this form of variable-length array");
  }
  Value length = value(lengths[0]);
  locate(node);
  const Var var = variable_for(node, "_length");
  code_.move_into(var, length.expr);
  length.expr = Expr::variable(var);
  return length;
}

// For an array or a pointer, what it points to.
Operand Lowering::binding(const Node& name) {
  const Node declared = name.referenced();
  if (!declared.is(CXCursor_VarDecl) && !declared.is(CXCursor_ParmDecl)) refuse_expression(name);
  if (const auto found = frame().bindings.find(declared); found != frame().bindings.end()) {
    return found->second;
  }
  const Type type = declared.type();
  if (!(type.is_array() ? type.element() : type).scalar()) unit_.refuse(name, type.description());
  if (declared.is_automatic()) unit_.refuse(name, "using a variable before its lifetime");
  Object& object = static_object(unit_.defining(declared));
  return {&object, object.length ? std::optional(Value::constant(0)) : std::nullopt};
}

// Of a variable or a string literal.
Object& Lowering::static_object(const Node& node) {
  if (const auto found = statics_.find(node); found != statics_.end()) return *found->second;
  const bool is_literal = node.is(CXCursor_StringLiteral);
  if (node.type().is_array() && !node.type().length()) {
    unit_.refuse(node, "an array of unknown length");
  }
  Object& object = new_object(node, node.type(), 0);
  object.is_const |= is_literal;
  statics_.emplace(node, &object);

  const Position use = code_.at;
  std::vector<std::string> functions = std::exchange(code_.functions, {});
  const std::size_t first_line = code_.size();
  const std::size_t first_access = memory_.accesses.size();
  locate(node);
  if (const std::optional<Node> initializer = is_literal ? node : node.initializer()) {
    initialize(object, *initializer, object.is_const);
  } else if (node.is_extern()) {
    object.unwritten = Input::Kind::external;
    if (object.length) {
      memory_.declare(object);
    } else {
      code_.input(object.contents, object.unwritten, object.name);
    }
  } else if (object.length) {
    memory_.fill(object, {});
  } else {
    memory_.store({&object}, {});
  }
  const Lines lines = code_.cut(first_line);
  prologue_.insert(prologue_.end(), lines.begin(), lines.end());
  memory_.accesses.resize(first_access);
  code_.at = use;
  code_.functions = std::move(functions);
  return object;
}

// A static object's value is computed by the compiler, where nothing can fail.
Value Lowering::initial_value(const Object& object, const Node& initializer) {
  if (object.depth > 0 || object.type.is_floating()) return value_as(initializer, object.type);
  return arithmetic_.convert(Value::constant(constant(initializer)), object.type, object.type);
}

// If these contents are final, their bounds are the object's.
void Lowering::initialize(Object& object, const Node& initializer, bool is_final) {
  const Position at = code_.at;
  Value contents;
  if (object.length) {
    if (!object.length->is_constant()) unit_.refuse(initializer, "initialising this array");
    const auto cells = cells_of(object, initializer);
    code_.at = at;
    memory_.fill(object, cells);
    std::map<Integer, Value> last;
    for (const auto& [index, cell] : cells) last.insert_or_assign(index, cell);
    if (!last.empty() && object.length->low == std::ssize(last)) contents = last.begin()->second;
    for (const auto& [index, cell] : last) {
      contents.low = std::min(contents.low, cell.low);
      contents.high = std::max(contents.high, cell.high);
    }
    const auto end = last.find(object.length->low - 1);
    object.is_string = is_final && (end == last.end() || end->second.equals(0).is_true());
  } else {
    contents = initial_value(object, initializer);
    code_.at = at;
    memory_.store({&object}, contents);
  }
  if (is_final) object.contents = {object.contents.expr, contents.low, contents.high};
}

std::vector<std::pair<Integer, Value>> Lowering::cells_of(const Object& array,
                                                          const Node& initializer) {
  std::vector<std::pair<Integer, Value>> cells;
  const bool is_list = initializer.is(CXCursor_InitListExpr);
  const std::vector<Node> items = is_list ? initializer.operands() : std::vector{initializer};
  if (items.size() == 1 && items[0].bare().type().is_array()) {
    const std::optional<std::string> bytes = items[0].bare().bytes();
    if (!bytes) unit_.refuse(items[0], "initialising an array from this, a wide string included,");
    for (const char byte : *bytes) {
      if (array.length->low == std::ssize(cells)) break;
      cells.emplace_back(std::ssize(cells),
                         arithmetic_.convert(Value::constant(byte), int_type, array.type));
    }
    return cells;
  }
  std::vector<Evaluation> evaluations;
  Integer next = 0;
  for (Node item : items) {
    // libclang gives `[index] = value` no kind and no type.
    if (item.is(CXCursor_UnexposedExpr) && item.type().is_void()) {
      const std::vector<Node> parts = item.operands();
      if (parts.size() != 2) unit_.refuse(item, "a range of designators");
      next = constant(parts[0]);
      item = parts[1];
    }
    if (next >= array.length->low) unit_.refuse(item, "an initialiser past the end of its array");
    cells.emplace_back(std::exchange(next, next + 1), Value());
    evaluations.emplace_back([&, item] { return Operand{nullptr, initial_value(array, item)}; });
  }
  const std::size_t first_access = memory_.accesses.size();
  const std::vector<Operand> values = unordered(initializer, evaluations);
  if (std::ranges::count(std::span(memory_.accesses).subspan(first_access), &array,
                         &Access::object) > 0) {
    unit_.refuse(initializer, "using an array in its own initialiser");
  }
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i].second = *values[i].value;
  return cells;
}

}  // namespace polycert::c
