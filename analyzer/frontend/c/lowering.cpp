#include "analyzer/frontend/c/lowering.hpp"

#include <algorithm>

#include "analyzer/frontend/c/listing.hpp"
#include "analyzer/frontend/c/marks.hpp"
#include "analyzer/frontend/c/tidying.hpp"

namespace polycert::c {

namespace {

std::string listed(const std::set<std::string>& names) {
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "" : ", ") + name;
  return list;
}

bool is_function_definition(const Node& node) {
  return node.is(CXCursor_FunctionDecl) && node.definition() == node;
}

}  // namespace

Translation Lowering::translate() {
  const Node function = entry_function();
  frames_.push_back({function, {1, 1}});
  Lines lines;
  try {
    locate(function);
    bind_entry_parameters(function);
    function_body();
    lines = code_.cut(0);
    lines.insert(lines.begin(), prologue_.begin(), prologue_.end());
    lines = tidy(resolve_marks(lines, code_));
  } catch (const TooLarge&) {
    throw Refusal{{unit_.options().path, code_.at,
                   "with its calls inlined, the program is longer than the limit of " +
                       std::to_string(TooLarge::most_lines) + " statements"}};
  }
  add_notes(lines);
  lines.insert(lines.begin(),
               {.kind = Line::Kind::comment,
                .text = "Lowered from C, starting at " + function.name() +
                        "(). The lowering is trusted: a certificate speaks of this file."});
  print(lines, code_, translation_);
  translation_.variables = code_.variables();
  translation_.undefined = undefined_symbols(unit_);
  translation_.entry = symbol_of(function);
  translation_.entry_is_static = clang_getCursorLinkage(function.cursor()) == CXLinkage_Internal;
  return std::move(translation_);
}

Node Lowering::entry_function() const {
  const std::string& name = unit_.options().entry;
  for (const Node& node : unit_.declarations()) {
    if (is_function_definition(node) && node.name() == name) return node;
  }
  throw Refusal{{unit_.options().path,
                 {1, 1},
                 "no function '" + name + "' is defined; --entry NAME says where to start"}};
}

void Lowering::bind_entry_parameters(const Node& function) {
  const std::vector<Node> parameters = function.arguments();
  const bool is_main = function.name() == "main";
  if (!is_main) refuse_aliases(parameters);
  for (const Node& parameter : parameters) {
    locate(parameter);
    Symbol symbol = symbol_of(parameter);
    Operand bound;
    if (!parameter.type().is_address() || (!is_main && parameter.type().element().scalar())) {
      bound = entry_object(parameter);
    }
    if (is_main && bound.object != nullptr) code_.state(bound.object->contents.at_least(0));
    if (bound.value) symbol.length = code_.text_of(bound.object->length->expr);
    frame().bindings.emplace(parameter, bound);
    translation_.entry_parameters.push_back(std::move(symbol));
  }
}

// An array parameter has the length that it declares, and a pointer points to one value.
Operand Lowering::entry_object(const Node& parameter) {
  const Type type = parameter.type();
  if (type.is_array() && !type.length() && !type.has_variable_length()) return {};
  const bool is_pointer = type.is_address() && !type.is_array();
  Object& object = new_object(parameter, is_pointer ? type.element() : type, 0);
  object.unwritten = Input::Kind::parameter;
  if (type.is_address()) {
    note("'" + object.name + "' is taken to point to " +
         (is_pointer ? "one initialised value" : "an initialised array of its declared length") +
         ", which nothing else refers to");
  }
  if (!type.is_array()) {
    code_.input(object.contents, object.unwritten, object.name);
    return {&object};
  }
  if (type.has_variable_length()) {
    object.length = variable_length(parameter);
    code_.add(Line::Kind::assume, object.length->at_least(0));
  }
  memory_.declare(object);
  return {&object, Value::constant(0)};
}

// A proof for separate objects would not hold for all arguments.
void Lowering::refuse_aliases(const std::vector<Node>& parameters) const {
  const auto is_written = [](const Type& t) {
    return !(t.is_array() && t.is_const()) && !t.element().is_const();
  };
  for (auto second = parameters.begin(); second != parameters.end(); ++second) {
    for (const Node& first : std::span(parameters.begin(), second)) {
      const Type a = first.type();
      const Type b = second->type();
      if (!a.is_address() || !b.is_address() || a.is_restrict() || b.is_restrict()) continue;
      if (a.element().size() != b.element().size() || (!is_written(a) && !is_written(b))) continue;
      unit_.refuse(*second, "an entry function whose pointers '" + first.name() + "' and '" +
                                second->name() + "' may be aliases (neither is 'restrict')");
    }
  }
}

void Lowering::add_notes(const Lines& lines) {
  for (const Line& line : lines) {
    const std::optional<Input>& input = line.origin.input;
    code_.at = line.origin.at;
    if (line.kind == Line::Kind::assume && line.value.is_false() && !line.text.empty()) {
      note("every run that comes here fails a check that is left out, and is assumed away");
    } else if (input && input->kind == Input::Kind::approximation) {
      note(input->name + " is taken to be arbitrary");
    } else if (input && input->kind == Input::Kind::order) {
      note("the order of evaluation matters here and C leaves it open; every order is verified");
    } else if (input && input->kind == Input::Kind::external) {
      note("'" + input->name + "' is defined elsewhere, and starts with any value");
    }
  }
  code_.at = {};
  if (!arbitrary_.empty()) {
    note("functions with no body, taken to return any value and change nothing: " +
         listed(arbitrary_));
  }
  std::set<std::string> uncalled;
  for (const Node& node : unit_.declarations()) {
    if (is_function_definition(node) && unit_.at(node).file == unit_.options().path &&
        meaning_of(node) == Meaning::body && !inlined_.contains(node.name())) {
      uncalled.insert(node.name());
    }
  }
  const std::string& entry = unit_.options().entry;
  if (!uncalled.empty())
    note("not called from " + entry + ", so not verified: " + listed(uncalled));
  const auto is_variable = [](const auto& entry) { return !entry.second->is_const; };
  if (entry != "main" && std::ranges::any_of(statics_, is_variable)) {
    note("global and static variables have their initial values when " + entry + " is called");
  }
  for (const std::string& macro : unit_.assertion_macros()) {
    note("'" + macro +
         "' is a macro of your own: it fails only where it evaluates its first argument to false, "
         "or calls abort, exit or a check");
  }
  if (unit_.defines_ndebug()) note("NDEBUG is defined, so assert() checks nothing");
}

void Lowering::note(const std::string& text) {
  const auto is_same = [&](const Message& m) { return m.at == code_.at && m.text == text; };
  if (std::ranges::none_of(translation_.notes, is_same)) {
    translation_.notes.push_back({unit_.options().path, code_.at, text});
  }
}

// Code from a header counts as being where the main file calls it. So does SV-COMP's wrapper, or
// all of a program's assertions would be one check.
void Lowering::locate(const Node& node) {
  const Message where = unit_.at(node);
  const bool is_wrapper = frames_.size() > 1 && frame().function.name() == "__VERIFIER_assert";
  code_.at = where.file == unit_.options().path && !is_wrapper ? where.at : frame().call_site;
}

Scalar Lowering::scalar_type(const Node& node) const {
  const std::optional<Scalar> type = node.type().scalar();
  if (!type) refuse_expression(node);
  return *type;
}

}  // namespace polycert::c
