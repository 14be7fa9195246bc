// ACSL comments. `//@ assert e;` is handed to the parser as a call, and the rest is passed over.
#pragma once

#include <clang/Lex/Preprocessor.h>

#include <deque>

#include "analyzer/frontend/c/translation.hpp"

namespace polycert::c {

class Annotations : public clang::CommentHandler {
 public:
  Annotations(clang::Preprocessor& preprocessor, std::vector<Message>& notes);

  bool HandleComment(clang::Preprocessor& preprocessor, clang::SourceRange comment) override;

 private:
  using Tokens = std::vector<clang::Token>;

  Tokens tokens_in(std::string text, clang::SourceLocation start);
  void append(Tokens& tokens, std::string text, clang::SourceLocation at);
  bool append_condition(Tokens& code, llvm::ArrayRef<clang::Token>& rest);
  bool is_in_macro_argument(clang::SourceLocation at) const;
  bool begins_declaration(const clang::Token& raw) const;
  bool is_in_directive(clang::SourceLocation at) const;
  bool refuse(clang::SourceLocation at, const std::string& text) const;

  clang::Preprocessor& preprocessor_;
  std::vector<Message>& notes_;
  std::deque<std::string> texts_;  // Tokens point into them.
  std::deque<Tokens> streams_;
  clang::tok::TokenKind previous_ = clang::tok::semi;
  clang::SourceLocation previous_at_;
};

}  // namespace polycert::c
