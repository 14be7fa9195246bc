// The tokens of a program as the parser sees them, with one of lookahead.
#pragma once

#include <functional>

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
  Integer signed_number();
  Range range();  // LO, HI

  // Words such as `returns` are names everywhere else.
  bool sees_word(std::string_view word) const;

  // Items with commas between them, perhaps none, and then the closing token.
  void list(TokenKind closing, const std::function<void()>& read_item);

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
