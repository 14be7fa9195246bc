// A C file as Clang parsed it, and positions in it as the user wrote it.
#pragma once

#include <map>
#include <set>

#include "analyzer/frontend/c/annotations.hpp"
#include "analyzer/frontend/c/options.hpp"
#include "analyzer/frontend/c/syntax.hpp"
#include "analyzer/frontend/c/translation.hpp"

namespace polycert::c {

struct Refusal {
  Message message;
};

struct ForParts {
  std::optional<Node> start;
  std::optional<Node> condition;
  std::optional<Node> step;
  Node body;
};

class Unit {
 public:
  // Throws Refusal for the first error.
  explicit Unit(Options options);

  const Options& options() const { return options_; }
  const std::vector<Node>& declarations() const { return declarations_; }
  // Each once, in the order of inclusion.
  const std::vector<Header>& headers() const { return headers_; }
  // The declaration of a static or global variable that says most about it.
  Node defining(const Node& variable) const;
  bool defines_ndebug() const;
  // Of `assert` and its kin, those that the user's files define as macros.
  const std::set<std::string>& assertion_macros() const { return assertion_macros_; }
  // `assert` and its kin, and the `f` of a `#define assert f`.
  bool names_an_assertion(const std::string& function) const;
  // The token at which a node starts; for one from a macro's body, the macro's name.
  std::string first_token_of(const Node& node) const;

  // `text` at a node: at its operator if it has one, and otherwise where it starts.
  Message at(const Node& node, std::string text = {}) const;
  // Throws Refusal: "`what` is not supported".
  [[noreturn]] void refuse(const Node& node, const std::string& what) const;
  ForParts parts_of(const Node& for_statement) const;

 private:
  using Owner = std::unique_ptr<void, void (*)(void*)>;

  CXTranslationUnit unit() const { return static_cast<CXTranslationUnit>(unit_.get()); }
  void parse();
  std::vector<CXFile> included_files() const;
  void keep_headers();
  bool rewrite_annotations();
  void refuse_errors() const;
  void index_declarations();
  void index_macro(const Node& macro);
  const std::vector<Token>& tokens_of(CXFile file) const;
  std::vector<Token> active_tokens_of(CXFile file, std::ptrdiff_t inclusions) const;
  std::span<const Token> tokens_from(CXFile file, unsigned offset) const;
  CXSourceLocation operator_of(const Node& node) const;
  Message at(CXSourceLocation location, std::string text) const;

  Options options_;
  Owner index_;
  Owner unit_;
  std::map<std::string, AnnotatedText> texts_;  // The user's files, by path.
  mutable std::map<CXFile, std::vector<Token>> tokens_;
  std::vector<Header> headers_;
  std::vector<Node> declarations_;
  NodeMap<Node> globals_;
  std::set<std::string> assertion_macros_;
  std::set<std::string> assertion_aliases_;
};

}  // namespace polycert::c
