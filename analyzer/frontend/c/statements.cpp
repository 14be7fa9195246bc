// Statements, scopes and jumps.
#include <algorithm>

#include "analyzer/frontend/c/lowering.hpp"

namespace polycert::c {

namespace {

using Kind = Line::Kind;

bool is_case(const Node& node) {
  return node.is(CXCursor_CaseStmt) || node.is(CXCursor_DefaultStmt);
}
bool is_label(const Node& node) { return node.is(CXCursor_LabelStmt) || is_case(node); }

Node without_labels(const Node& node) {
  return is_label(node) ? without_labels(node.children().back()) : node;
}

bool is_annotation(const Node& node) {
  return node.is(CXCursor_CallExpr) && node.name() == annotation_function;
}

void find_cases(const Node& node, std::vector<Node>& cases) {
  if (is_case(node)) cases.push_back(node);
  if (node.is(CXCursor_SwitchStmt) || node.is_expression()) return;
  for (const Node& child : node.children()) find_cases(child, cases);
}

}  // namespace

void Lowering::function_body() {
  const Node block = frame().function.children().back();
  inlined_.insert(frame().function.name());
  std::vector<Node> scopes;
  find_labels(block, scopes, 0);
  code_.functions.push_back(frame().function.name());
  statement(block);
  code_.functions.pop_back();
}

void Lowering::find_labels(const Node& node, std::vector<Node>& scopes, std::size_t around_switch) {
  if (is_label(node)) {
    frame().scopes_around.try_emplace(node, scopes.begin() + (is_case(node) ? around_switch : 0),
                                      scopes.end());
  }
  if (node.is(CXCursor_SwitchStmt)) around_switch = scopes.size();
  const bool is_scope = node.is(CXCursor_CompoundStmt) || node.is(CXCursor_ForStmt);
  if (is_scope) scopes.push_back(node);
  const std::size_t labels_before = frame().scopes_around.size();
  for (const Node& child : node.children()) find_labels(child, scopes, around_switch);
  if (node.is(CXCursor_StmtExpr) && frame().scopes_around.size() > labels_before) {
    unit_.refuse(node, "a label inside a statement expression");
  }
  if (is_scope) scopes.pop_back();
}

void Lowering::statement(const Node& node) {
  const std::size_t in_use = code_.temporaries_in_use();
  locate(node);
  dispatch(node);
  code_.release_temporaries(in_use);
}

void Lowering::dispatch(const Node& node) {
  if (node.is_expression()) return discard(node);
  const std::vector<Node> parts = node.children();
  switch (node.kind()) {
    case CXCursor_NullStmt: return;
    case CXCursor_CompoundStmt:
      return scope(node, [&] {
        for (const Node& part : parts) statement(part);
      });
    case CXCursor_DeclStmt:
      for (const Node& part : parts) declaration(part);
      return;
    case CXCursor_IfStmt: {
      const Condition test = condition(parts[0]);
      locate(node);
      return branch(
          code_, test, [&] { body(parts[1]); },
          [&] {
            if (parts.size() > 2) body(parts[2]);
          });
    }
    case CXCursor_WhileStmt: return loop(node, {.condition = parts[0], .body = parts[1]}, true);
    case CXCursor_DoStmt: return loop(node, {.condition = parts[1], .body = parts[0]}, false);
    case CXCursor_ForStmt: return scope(node, [&] { loop(node, unit_.parts_of(node), true); });
    case CXCursor_SwitchStmt: return switch_statement(node);
    case CXCursor_LabelStmt:
    case CXCursor_CaseStmt:
    case CXCursor_DefaultStmt:
      code_.add_text(Kind::label, label_of(node));
      return statement(parts.back());
    case CXCursor_GotoStmt: return jump_to(parts[0].referenced());
    case CXCursor_BreakStmt:
    case CXCursor_ContinueStmt: {
      const auto& exit = node.is(CXCursor_BreakStmt) ? frame().on_break : frame().on_continue;
      if (!exit) unit_.refuse(node, "a jump out of a loop's own header");
      code_.add(*exit);
      return;
    }
    case CXCursor_ReturnStmt: return return_statement(node);
    case CXCursor_GCCAsmStmt:
    case CXCursor_MSAsmStmt: unit_.refuse(node, "'asm'");
    case CXCursor_IndirectGotoStmt: unit_.refuse(node, "a computed goto");
    default:
      // A statement with an attribute, such as `fallthrough`.
      if (node.is(CXCursor_UnexposedStmt) && parts.size() == 1) return statement(parts[0]);
      unit_.refuse(node, "this statement");
  }
}

// To the compiler an annotation is no statement, so it must not take the place of a body.
void Lowering::body(const Node& node) {
  const Node first = without_labels(node);
  if (is_annotation(first)) {
    unit_.refuse(first, "an annotation here, without braces around it,");
  }
  statement(node);
}

// A lifetime begins when the scope is entered, which shows if a jump skips the declaration.
void Lowering::scope(const Node& node, const std::function<void()>& contents) {
  const auto is_inside = [&](const auto& label) { return std::ranges::count(label.second, node); };
  if (std::ranges::any_of(frame().scopes_around, is_inside)) forget_variables(node);
  frame().open_scopes.push_back(node);
  contents();
  frame().open_scopes.pop_back();
}

void Lowering::forget_variables(const Node& scope) {
  for (const Node& child : scope.children()) {
    const Node part = without_labels(child);
    if (!part.is(CXCursor_DeclStmt)) continue;
    for (const Node& declared : part.children()) {
      if (!declared.is(CXCursor_VarDecl) || !declared.is_automatic()) continue;
      // No jump may skip a variable-length array, and other types are refused where declared.
      const Type type = declared.type();
      if (!(type.length() ? type.element() : type).scalar()) continue;
      const auto made = frame().bindings.find(declared);
      memory_.forget(made == frame().bindings.end() ? new_local(declared) : *made->second.object);
    }
  }
}

void Lowering::loop(const Node& node, const ForParts& parts, bool tests_first) {
  const std::optional<Line> outer_break = std::exchange(frame().on_break, std::nullopt);
  const std::optional<Line> outer_continue = std::exchange(frame().on_continue, std::nullopt);
  if (parts.start) statement(*parts.start);
  const Condition test = parts.condition ? condition(*parts.condition) : Condition();
  // `do … while (0)` needs no invariant.
  const bool repeats =
      tests_first || !test.setup.empty() || !test.is_simple() || !test.holds.is_false();
  const Line leave =
      repeats ? Line{Kind::leave} : Line{.kind = Kind::jump, .text = code_.label("done")};
  const std::string next = code_.label("continue");
  locate(node);
  if (repeats) code_.add(Kind::loop);
  if (tests_first) exit_unless(code_, test, leave);
  frame().on_break = leave;
  frame().on_continue = {.kind = Kind::jump, .text = next};
  body(parts.body);
  frame().on_break = frame().on_continue = std::nullopt;
  code_.add_text(Kind::label, next);
  if (parts.step) statement(*parts.step);
  locate(node);
  if (repeats && !tests_first) exit_unless(code_, test, leave);
  code_.add_text(repeats ? Kind::od : Kind::label, leave.text);
  frame().on_break = outer_break;
  frame().on_continue = outer_continue;
}

void Lowering::switch_statement(const Node& node) {
  const std::vector<Node> parts = node.children();
  const Scalar type = scalar_type(parts[0]);
  if (parts[1].is(CXCursor_IfStmt)) {
    parts[1].children()[0].for_each_descendant([&](const Node& part) {
      if (is_annotation(part)) unit_.refuse(part, "an annotation between 'switch' and its body");
    });
  }
  const Expr chosen = value(parts[0]).expr;
  std::vector<Node> cases;
  find_cases(parts[1], cases);
  std::optional<Node> fallback;
  for (const Node& label : cases) {
    if (label.is(CXCursor_DefaultStmt)) {
      fallback = label;
      continue;
    }
    // The bounds of `case 1 ... 3:`, or one value, and then the statement.
    const std::vector<Node> bounds = label.children();
    const auto bound = [&](std::size_t i) {
      return arithmetic_.convert(Value::constant(constant(bounds[i])), type, type).expr;
    };
    const Expr matches = bounds.size() == 2
                             ? equal(chosen, bound(0))
                             : less_equal(bound(0), chosen) && less_equal(chosen, bound(1));
    locate(node);
    code_.add(Kind::if_then, matches);
    jump_to(label);
    code_.add(Kind::fi);
  }
  const Line leave{.kind = Kind::jump, .text = code_.label("end_switch")};
  locate(node);
  if (fallback) {
    jump_to(*fallback);
  } else {
    code_.add(leave);
  }
  const std::optional<Line> outer_break = std::exchange(frame().on_break, leave);
  body(parts[1]);
  frame().on_break = outer_break;
  code_.add_text(Kind::label, leave.text);
}

const std::string& Lowering::label_of(const Node& target) {
  const auto [entry, is_new] = frame().labels.try_emplace(target);
  if (is_new) {
    entry->second = code_.label(target.is(CXCursor_LabelStmt)  ? target.name()
                                : target.is(CXCursor_CaseStmt) ? "case"
                                                               : "default");
  }
  return entry->second;
}

void Lowering::jump_to(const Node& target) {
  for (const Node& entered : frame().scopes_around.at(target)) {
    if (std::ranges::count(frame().open_scopes, entered) == 0) forget_variables(entered);
  }
  code_.add_text(Kind::jump, label_of(target));
}

void Lowering::return_statement(const Node& node) {
  Object* result = frame().result;
  for (const Node& returned : node.operands()) {
    if (result == nullptr) {
      // Returning a value uses it, even if the caller does not.
      value(returned, !frame().function.type().result().is_void());
    } else {
      const Value given = value_as(returned, result->type);
      locate(node);
      memory_.store({result}, given);
    }
  }
  locate(node);
  code_.add_text(frames_.size() == 1 ? Kind::end : Kind::jump, frame().end_label);
}

Value Lowering::statement_expression(const Node& node, bool is_used) {
  const Node block = node.children()[0];
  std::vector<Node> parts = block.children();
  std::erase_if(parts, [](const Node& part) { return part.is(CXCursor_NullStmt); });
  if (is_used && (!parts.back().is_expression() || is_annotation(parts.back()))) {
    unit_.refuse(parts.back(), "an annotation or attribute at the end of a statement expression");
  }
  Value result;
  scope(block, [&] {
    for (const Node& part : parts) {
      if (is_used && &part == &parts.back()) {
        result = value(part);
      } else {
        statement(part);
      }
    }
  });
  return result;
}

}  // namespace polycert::c
