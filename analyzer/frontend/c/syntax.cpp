#include "analyzer/frontend/c/syntax.hpp"

namespace polycert::c {

namespace {

std::optional<Node> unless_null(CXCursor cursor) {
  return clang_Cursor_isNull(cursor) != 0 ? std::nullopt : std::optional(Node(cursor));
}

Type underlying(CXType enumeration) {
  return Type(clang_getEnumDeclIntegerType(clang_getTypeDeclaration(enumeration)));
}

}  // namespace

std::string take(CXString text) {
  const char* characters = clang_getCString(text);
  std::string copy = characters == nullptr ? "" : characters;
  clang_disposeString(text);
  return copy;
}

std::optional<Scalar> Type::scalar() const {
  if (type_.kind == CXType_Enum) return underlying(type_).scalar();
  if (type_.kind == CXType_Bool) return bool_type;
  if (type_.kind >= CXType_Float && type_.kind <= CXType_LongDouble) return Scalar{};
  if (type_.kind < CXType_Char_U || type_.kind > CXType_Int128) return std::nullopt;
  return Scalar{static_cast<unsigned>(8 * size().small()), type_.kind >= CXType_Char_S};
}

bool Type::is_array() const {
  return type_.kind == CXType_ConstantArray || type_.kind == CXType_IncompleteArray ||
         has_variable_length();
}

// libclang shows the qualifiers between brackets only in the spelling.
bool Type::is_restrict() const {
  if (!is_array()) return clang_isRestrictQualifiedType(type_) != 0;
  const std::string text = take(clang_getTypeSpelling(type_));
  const std::string_view brackets = std::string_view(text).substr(text.find('['));
  return brackets.starts_with("[restrict ") || brackets.starts_with("[const restrict ");
}

Type Type::element() const {
  return Type(is_array() ? clang_getArrayElementType(type_) : clang_getPointeeType(type_));
}

std::optional<Integer> Type::length() const {
  if (type_.kind != CXType_ConstantArray) return std::nullopt;
  return clang_getArraySize(type_);
}

std::vector<Type> Type::parameters() const {
  std::vector<Type> types;
  for (int i = 0; i < clang_getNumArgTypes(type_); ++i) {
    types.emplace_back(clang_getArgType(type_, i));
  }
  return types;
}

std::string Type::spelling() const {
  if (type_.kind == CXType_Enum) return underlying(type_).spelling();
  return take(clang_getTypeSpelling(clang_getUnqualifiedType(type_)));
}

std::string Type::description() const {
  if (is_array())
    return element().is_array() ? "a multi-dimensional array" : element().description();
  const std::string quoted = " ('" + spelling() + "')";
  if (type_.kind == CXType_Record) {
    const bool is_union = clang_getTypeDeclaration(type_).kind == CXCursor_UnionDecl;
    return (is_union ? "a union" : "a struct") + quoted;
  }
  if (type_.kind != CXType_Pointer) return "this type" + quoted;
  const bool is_function = element().result().type_.kind != CXType_Invalid;
  return (is_function ? "a function pointer" : "a general pointer") + quoted;
}

std::vector<Node> Node::children() const {
  std::vector<Node> found;
  const auto collect = [](CXCursor child, CXCursor, CXClientData into) {
    static_cast<std::vector<Node>*>(into)->emplace_back(child);
    return CXChildVisit_Continue;
  };
  clang_visitChildren(cursor_, collect, &found);
  return found;
}

std::vector<Node> Node::operands() const {
  std::vector<Node> found = children();
  std::erase_if(found, [](const Node& child) { return !child.is_expression(); });
  return found;
}

void Node::for_each_descendant(const std::function<void(const Node&)>& visit) const {
  for (const Node& child : children()) {
    visit(child);
    child.for_each_descendant(visit);
  }
}

// libclang has no kind for it: it is the one unexposed expression with no text of its own.
bool Node::is_implicit_cast() const {
  if (!is(CXCursor_UnexposedExpr)) return false;
  const std::vector<Node> inner = children();
  return inner.size() == 1 && clang_equalRanges(clang_getCursorExtent(cursor_),
                                                clang_getCursorExtent(inner[0].cursor_)) != 0;
}

Node Node::without_parentheses() const {
  const bool wraps = is(CXCursor_ParenExpr) || is_unary(CXUnaryOperator_Extension);
  return wraps ? operand().without_parentheses() : *this;
}

Node Node::bare() const {
  const Node inner = without_parentheses();
  return inner.is_implicit_cast() ? inner.operand().bare() : inner;
}

std::optional<Integer> Node::constant() const {
  const std::unique_ptr<void, void (*)(CXEvalResult)> result(clang_Cursor_Evaluate(cursor_),
                                                             clang_EvalResult_dispose);
  if (!result || clang_EvalResult_getKind(result.get()) != CXEval_Int) return std::nullopt;
  if (clang_EvalResult_isUnsignedInt(result.get()) == 0) {
    return clang_EvalResult_getAsLongLong(result.get());
  }
  return Integer::parse(std::to_string(clang_EvalResult_getAsUnsigned(result.get())));
}

// Clang spells the literal anew, with only these escapes and three-digit octal ones.
std::optional<std::string> Node::bytes() const {
  if (!is(CXCursor_StringLiteral) || type().element().size() != 1) return std::nullopt;
  constexpr std::string_view letters = "abfnrtv\\\"";
  constexpr std::string_view meanings = "\a\b\f\n\r\t\v\\\"";
  const std::string spelled = name();
  std::string result;
  for (std::size_t i = spelled.find('"') + 1; i + 1 < spelled.size(); ++i) {
    if (spelled[i] != '\\') {
      result += spelled[i];
    } else if (const std::size_t letter = letters.find(spelled[++i]); letter < letters.size()) {
      result += meanings[letter];
    } else {
      result += static_cast<char>(std::stoi(spelled.substr(i, 3), nullptr, 8));
      i += 2;
    }
  }
  return result;
}

std::optional<Node> Node::definition() const {
  return unless_null(clang_getCursorDefinition(cursor_));
}

std::optional<Node> Node::initializer() const {
  return unless_null(clang_Cursor_getVarDeclInitializer(cursor_));
}

std::vector<Node> Node::arguments() const {
  std::vector<Node> found;
  for (int i = 0; i < clang_Cursor_getNumArguments(cursor_); ++i) {
    found.emplace_back(clang_Cursor_getArgument(cursor_, i));
  }
  return found;
}

// libclang exposes few attributes, but prints them all.
bool Node::has_attribute(const std::string& name) const {
  if (clang_Cursor_hasAttrs(cursor_) == 0) return false;
  CXPrintingPolicy policy = clang_getCursorPrintingPolicy(cursor_);
  clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_TerseOutput, 1);
  clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_SuppressInitializers, 1);
  const std::string printed = take(clang_getCursorPrettyPrinted(cursor_, policy));
  clang_PrintingPolicy_dispose(policy);
  const auto has = [&](const std::string& text) { return printed.find(text) != std::string::npos; };
  return has("((" + name) || has("[[" + name) || has("::" + name) ||
         (name == "noreturn" && has("_Noreturn"));
}

}  // namespace polycert::c
