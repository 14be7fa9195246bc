// The tokens of SMT-LIB, with one token of lookahead. A comment ends at LF or CR only.
#pragma once

#include "trusted/base/integer.hpp"
#include "trusted/base/source.hpp"

namespace certcheck::smtlib {

enum class TokenKind {
  End,
  Open,
  Close,
  Integer,  // Digits, perhaps after a minus sign.
  String,
  QuotedSymbol,  // Its text is what stands between the bars. It is never a reserved word.
  Word,          // Anything else: a symbol, a reserved word, a :keyword, a literal of another sort.
};

struct Token {
  TokenKind kind = TokenKind::End;
  std::string_view text;
  Position at;

  bool is_word(std::string_view word) const { return kind == TokenKind::Word && text == word; }
  bool is_keyword() const { return kind == TokenKind::Word && text.starts_with(':'); }
  bool is_reserved_word() const;
  // With or without bars.
  bool is_symbol() const {
    return kind == TokenKind::QuotedSymbol || (kind == TokenKind::Word && !is_keyword());
  }
  bool is_symbol(std::string_view name) const { return is_symbol() && text == name; }
};

// Whether the first character outside comments is an opening parenthesis.
bool begins_with_parenthesis(std::string_view text);

class Lexer {
 public:
  explicit Lexer(const Source& source);

  const Source& source() const { return source_; }
  const Token& peek() const { return next_; }
  bool sees(TokenKind kind) const { return next_.kind == kind; }
  bool sees_close() const { return sees(TokenKind::Close); }
  Token take();

  // Each of these takes what it names, and refuses anything else.
  void open();
  void close();
  void word(std::string_view wanted);
  Token symbol();
  Integer integer();  // 1, -1 or (- 1).

  // Skips a token, or a list with all that is in it.
  void skip_expression();
  // Skips the rest of the current list, with its closing parenthesis.
  void skip_rest_of_list();

 private:
  Token scan();
  void skip_quotation(Position start, int quote);
  [[noreturn]] void refuse_instead_of(std::string_view wanted) const;

  const Source& source_;
  Scanner scanner_;
  Token next_;
};

}  // namespace certcheck::smtlib
