// The tokens of the .w language.
#pragma once

#include "trusted/base/source.hpp"

namespace certcheck::w {

enum class TokenKind {
  EndOfFile,
  Name,
  Number,
  // Keywords.
  Option,
  Skip,
  End,
  Break,
  Input,
  Print,
  Array,
  Assume,
  Assert,
  If,
  Then,
  Else,
  Fi,
  While,
  Do,
  Od,
  Goto,
  True,
  False,
  // Punctuation.
  Becomes,
  Colon,
  Semicolon,
  Comma,
  Question,
  OpenParenthesis,
  CloseParenthesis,
  OpenBracket,
  CloseBracket,
  OpenBrace,
  CloseBrace,
  // Operators.
  Plus,
  Minus,
  Bang,
  Times,
  Divide,
  Mod,
  Less,
  AtMost,
  Equal,
  Unequal,
  AtLeast,
  Greater,
  Not,
  And,
  Nand,
  AndThen,
  Or,
  OrElse,
};

struct Token {
  TokenKind kind = TokenKind::EndOfFile;
  std::string_view text;
  Position at;
};

// The usual spelling of a keyword, operator or punctuation mark.
std::string_view spelling_of(TokenKind kind);

class Lexer {
 public:
  explicit Lexer(const Source& source)
      : source_(source), scanner_(source.text, LineEnds::Unicode) {}

  Token next();

 private:
  void skip_blanks_and_comments();
  void skip_block_comment();
  Token mark();

  const Source& source_;
  Scanner scanner_;
};

}  // namespace certcheck::w
