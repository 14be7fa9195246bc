#include "analyzer/frontend/c/library.hpp"

#include <algorithm>
#include <set>

namespace polycert::c {

namespace {

struct Known {
  std::string_view name;
  Meaning meaning;
  bool is_provided = true;  // By the C library or the compiler.
};

constexpr Known known_functions[] = {{annotation_function, Meaning::annotation},
                                     {macro_check_function, Meaning::assertion},
                                     {"assert", Meaning::assertion, false},
                                     {"__VERIFIER_assert", Meaning::assertion, false},
                                     {"assume", Meaning::assumption, false},
                                     {"__VERIFIER_assume", Meaning::assumption, false},
                                     {"reach_error", Meaning::failure, false},
                                     {"__VERIFIER_error", Meaning::failure, false},
                                     {"__assert_fail", Meaning::failure},
                                     {"__builtin_unreachable", Meaning::failure},
                                     {"exit", Meaning::exit},
                                     {"_Exit", Meaning::exit},
                                     {"abort", Meaning::exit},
                                     {"__builtin_trap", Meaning::exit},
                                     {"printf", Meaning::output},
                                     {"fprintf", Meaning::output},
                                     {"puts", Meaning::output},
                                     {"fputs", Meaning::output},
                                     {"putchar", Meaning::output},
                                     {"putc", Meaning::output},
                                     {"fputc", Meaning::output},
                                     {"fflush", Meaning::output},
                                     {"perror", Meaning::output},
                                     {"abs", Meaning::absolute_value},
                                     {"labs", Meaning::absolute_value},
                                     {"llabs", Meaning::absolute_value},
                                     {"imaxabs", Meaning::absolute_value},
                                     {"__builtin_expect", Meaning::first_argument},
                                     {"__builtin_inff", Meaning::library},
                                     {"__builtin_huge_val", Meaning::library},
                                     {"malloc", Meaning::heap},
                                     {"calloc", Meaning::heap},
                                     {"realloc", Meaning::heap},
                                     {"aligned_alloc", Meaning::heap},
                                     {"free", Meaning::heap},
                                     {"rand", Meaning::input, false},
                                     {"getchar", Meaning::input, false}};

const Known* known(const std::string& name) {
  const auto* found = std::ranges::find(known_functions, name, &Known::name);
  return found == std::end(known_functions) ? nullptr : found;
}

bool needs_definition(const Node& function) {
  if (function.definition()) return false;
  if (const Known* entry = known(function.name())) return !entry->is_provided;
  const Type type = function.type();
  return !function.is_in_system_header() && !function.name().starts_with("__builtin") &&
         (type.result().is_void() || type.result().scalar()) &&
         std::ranges::all_of(type.parameters(),
                             [](const Type& t) { return t.scalar().has_value(); });
}

bool needs_storage(const Node& variable) {
  const Type type = variable.type();
  return variable.is_extern() && !variable.initializer() && !variable.is_in_system_header() &&
         (type.length() ? type.element() : type).scalar();
}

}  // namespace

Meaning meaning_of(const Node& function) {
  const std::string name = function.name();
  const Known* entry = known(name);
  // Reaching `reach_error` is the failure, whatever its body does.
  if (entry != nullptr && entry->meaning == Meaning::failure) return Meaning::failure;
  if (function.definition()) return Meaning::body;
  if (entry != nullptr) return entry->meaning;
  if (name.starts_with("__builtin") || name.starts_with("__sync") || name.starts_with("__atomic")) {
    return Meaning::unknown_builtin;
  }
  if (function.has_attribute("noreturn") ||
      function.type().spelling().ends_with("__attribute__((noreturn))")) {
    return Meaning::exit;
  }
  return function.is_in_system_header() ? Meaning::library : Meaning::input;
}

bool calls_a_check(const Node& definition) {
  bool found = false;
  definition.for_each_descendant([&](const Node& node) {
    const Known* entry = node.is(CXCursor_CallExpr) ? known(node.name()) : nullptr;
    found |= entry != nullptr &&
             (entry->meaning == Meaning::failure || entry->meaning == Meaning::assertion);
  });
  return found;
}

Value input_range(const std::string& function, const Expr& variable, Scalar type) {
  if (type == int_type && function == "rand") return {variable, 0, type.max()};
  if (type == int_type && function == "getchar") return {variable, -1, 255};
  return Value::of_type(variable, type);
}

Symbol symbol_of(const Node& declaration) {
  using Kind = Symbol::Kind;
  const Type type = declaration.type();
  Symbol symbol{.name = declaration.name()};
  if (!declaration.is(CXCursor_FunctionDecl)) {
    symbol.kind = type.is_array() ? Kind::array : type.is_address() ? Kind::pointer : Kind::scalar;
    symbol.type = (type.is_address() ? type.element() : type).spelling();
    if (type.length()) symbol.length = type.length()->str();
    return symbol;
  }
  switch (meaning_of(declaration)) {
    case Meaning::assertion: symbol.kind = Kind::assertion; break;
    case Meaning::assumption: symbol.kind = Kind::assume; break;
    case Meaning::failure: symbol.kind = Kind::failure; break;
    case Meaning::exit: symbol.kind = Kind::exit; break;
    default: break;
  }
  symbol.type = type.result().spelling();
  for (const Type& parameter : type.parameters()) {
    symbol.parameters.push_back(parameter.is_address() ? "void *" : parameter.spelling());
  }
  return symbol;
}

std::vector<Symbol> undefined_symbols(const Unit& unit) {
  std::vector<Symbol> symbols;
  std::set<std::string> seen;
  for (const Node& declaration : unit.declarations()) {
    if (declaration.is_in_system_header()) continue;
    declaration.for_each_descendant([&](const Node& node) {
      if (!node.is(CXCursor_DeclRefExpr)) return;
      const Node used = unit.defining(node.referenced());
      const bool is_missing = used.is(CXCursor_FunctionDecl)
                                  ? needs_definition(used)
                                  : used.is(CXCursor_VarDecl) && needs_storage(used);
      if (is_missing && seen.insert(used.name()).second) symbols.push_back(symbol_of(used));
    });
  }
  return symbols;
}

}  // namespace polycert::c
