// The tokens of a program as the parser sees them, with one of lookahead.
#pragma once

#include "trusted/w/builder.hpp"

namespace certcheck::w {

class Tokens {
 public:
  // The builder is told the line of each token that is taken.
  Tokens(const Source& source, Builder& builder)
      : source_(source), builder_(builder), lexer_(source), next_(lexer_.next()) {}

  const Token& peek() const { return next_; }
  bool sees(TokenKind kind) const { return next_.kind == kind; }
  Token take();

  // These take a token of this kind, and refuse any other.
  Token expect(TokenKind kind);
  Token expect(TokenKind kind, std::string_view description);
  Integer number();

  [[noreturn]] void refuse(const Token& token, std::string_view message) const;
  [[noreturn]] void refuse_instead_of(std::string_view description) const;
  void require_nesting_within_limit(unsigned depth) const;

 private:
  const Source& source_;
  Builder& builder_;
  Lexer lexer_;
  Token last_;
  Token next_;
};

}  // namespace certcheck::w
