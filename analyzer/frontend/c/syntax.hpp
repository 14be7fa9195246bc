// libclang's cursors and types as values.
#pragma once

#include <clang-c/Index.h>

#include <unordered_map>

#include "analyzer/frontend/c/value.hpp"

namespace polycert::c {

// Disposes of `text`.
std::string take(CXString text);

class Type {
 public:
  explicit Type(CXType type) : type_(clang_getCanonicalType(type)) {}

  // Of an integer, enumerated or floating type.
  std::optional<Scalar> scalar() const;
  bool is_void() const { return type_.kind == CXType_Void; }
  bool is_array() const;
  bool has_variable_length() const { return type_.kind == CXType_VariableArray; }
  // libclang reports an array parameter with the type as written, so arrays count.
  bool is_address() const { return type_.kind == CXType_Pointer || is_array(); }
  // What an array holds or a pointer points to.
  Type element() const;
  std::optional<Integer> length() const;
  Integer size() const { return clang_Type_getSizeOf(type_); }
  // Of an array, these tell of its cells.
  bool is_const() const { return clang_isConstQualifiedType(type_) != 0; }
  bool is_volatile() const { return clang_isVolatileQualifiedType(type_) != 0; }
  // Of a parameter, as in `int *restrict p` or `int a[restrict n]`.
  bool is_restrict() const;
  // Of a function.
  Type result() const { return Type(clang_getResultType(type_)); }
  std::vector<Type> parameters() const;

  // In a way that needs no declaration, for a scalar.
  std::string spelling() const;
  // What to call it in a refusal.
  std::string description() const;

 private:
  CXType type_;
};

class Node {
 public:
  explicit Node(CXCursor cursor) : cursor_(cursor) {}

  CXCursor cursor() const { return cursor_; }
  CXCursorKind kind() const { return cursor_.kind; }
  bool is(CXCursorKind kind) const { return cursor_.kind == kind; }
  bool is_expression() const { return clang_isExpression(kind()) != 0; }
  // Of a binary operator, its symbol.
  std::string name() const { return take(clang_getCursorSpelling(cursor_)); }
  Type type() const { return Type(clang_getCursorType(cursor_)); }
  CXSourceLocation location() const { return clang_getCursorLocation(cursor_); }
  bool is_in_system_header() const { return clang_Location_isInSystemHeader(location()) != 0; }

  std::vector<Node> children() const;
  // The children that are expressions.
  std::vector<Node> operands() const;
  Node operand() const { return operands().back(); }
  void for_each_descendant(const std::function<void(const Node&)>& visit) const;

  bool is_implicit_cast() const;
  bool is_unary(CXUnaryOperatorKind op) const {
    return is(CXCursor_UnaryOperator) && clang_getCursorUnaryOperatorKind(cursor_) == op;
  }
  Node without_parentheses() const;
  // Without parentheses and implicit conversions.
  Node bare() const;
  // For literals and `sizeof`. Clang would also fold an overflow away, so not for arithmetic.
  std::optional<Integer> constant() const;
  // The bytes of a narrow string literal, without its terminator.
  std::optional<std::string> bytes() const;

  Node referenced() const { return Node(clang_getCursorReferenced(cursor_)); }
  Node first_declaration() const { return Node(clang_getCanonicalCursor(cursor_)); }
  std::optional<Node> definition() const;
  std::optional<Node> initializer() const;
  // Of a function or a call.
  std::vector<Node> arguments() const;
  bool is_automatic() const { return clang_Cursor_hasVarDeclGlobalStorage(cursor_) == 0; }
  bool is_extern() const { return clang_Cursor_getStorageClass(cursor_) == CX_SC_Extern; }
  bool has_attribute(const std::string& name) const;

  bool operator==(const Node& other) const {
    return kind() == other.kind() && clang_equalLocations(location(), other.location()) != 0;
  }
  struct Hash {
    std::size_t operator()(const Node& node) const { return clang_hashCursor(node.cursor_); }
  };

 private:
  CXCursor cursor_;
};

// For declarations and statements.
template <class T>
using NodeMap = std::unordered_map<Node, T, Node::Hash>;

}  // namespace polycert::c
