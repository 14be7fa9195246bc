#include "trusted/w/lexer.hpp"

#include <fmt/core.h>

#include <optional>
#include <stdexcept>

#include "trusted/base/text.hpp"

namespace certcheck::w {

namespace {

struct Spelling {
  std::string_view text;
  TokenKind kind;
};

// The usual spelling of a kind comes before its others.
constexpr Spelling kSpellings[] = {
    {"option", TokenKind::Option},
    {"skip", TokenKind::Skip},
    {"end", TokenKind::End},
    {"break", TokenKind::Break},
    {"input", TokenKind::Input},
    {"print", TokenKind::Print},
    {"array", TokenKind::Array},
    {"assume", TokenKind::Assume},
    {"assert", TokenKind::Assert},
    {"if", TokenKind::If},
    {"then", TokenKind::Then},
    {"else", TokenKind::Else},
    {"fi", TokenKind::Fi},
    {"while", TokenKind::While},
    {"do", TokenKind::Do},
    {"od", TokenKind::Od},
    {"goto", TokenKind::Goto},
    {"true", TokenKind::True},
    {"false", TokenKind::False},
    {":=", TokenKind::Becomes},
    {":", TokenKind::Colon},
    {";", TokenKind::Semicolon},
    {",", TokenKind::Comma},
    {"?", TokenKind::Question},
    {"(", TokenKind::OpenParenthesis},
    {")", TokenKind::CloseParenthesis},
    {"[", TokenKind::OpenBracket},
    {"]", TokenKind::CloseBracket},
    {"{", TokenKind::OpenBrace},
    {"}", TokenKind::CloseBrace},
    {"+", TokenKind::Plus},
    {"-", TokenKind::Minus},
    {"−", TokenKind::Minus},
    {"!", TokenKind::Bang},
    {"*", TokenKind::Times},
    {"×", TokenKind::Times},
    {"/", TokenKind::Divide},
    {"mod", TokenKind::Mod},
    {"%", TokenKind::Mod},
    {"<", TokenKind::Less},
    {"<=", TokenKind::AtMost},
    {"≤", TokenKind::AtMost},
    {"=", TokenKind::Equal},
    {"==", TokenKind::Equal},
    {"<>", TokenKind::Unequal},
    {"!=", TokenKind::Unequal},
    {"≠", TokenKind::Unequal},
    {">=", TokenKind::AtLeast},
    {"≥", TokenKind::AtLeast},
    {">", TokenKind::Greater},
    {"not", TokenKind::Not},
    {"¬", TokenKind::Not},
    {"&", TokenKind::And},
    {"∧", TokenKind::And},
    {"nand", TokenKind::Nand},
    {"&&", TokenKind::AndThen},
    {"and", TokenKind::AndThen},
    {"|", TokenKind::Or},
    {"∨", TokenKind::Or},
    {"||", TokenKind::OrElse},
    {"or", TokenKind::OrElse},
};

std::optional<TokenKind> kind_spelled(std::string_view text) {
  for (const Spelling& spelling : kSpellings) {
    if (spelling.text[0] == text[0] && spelling.text == text) return spelling.kind;
  }
  return std::nullopt;
}

bool is_letter(int code) {
  if (code == kStrayByte) return false;
  if (!is_ascii(code)) return !is_space(code) && !is_one_of(code, U"−×≤≥≠¬∧∨");
  return code == '_' || (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z');
}

bool is_letter_or_digit(int code) { return is_letter(code) || is_digit(code); }

}  // namespace

std::string_view spelling_of(TokenKind kind) {
  for (const Spelling& spelling : kSpellings) {
    if (spelling.kind == kind) return spelling.text;
  }
  throw std::logic_error("this kind of token has no fixed spelling");
}

Token Lexer::next() {
  skip_blanks_and_comments();
  const Position at = scanner_.position();
  const int first = scanner_.peek();
  if (first == kEndOfText) return {TokenKind::EndOfFile, "", at};
  if (first == kStrayByte) source_.refuse(at, "this byte is not UTF-8; save the file as UTF-8");
  if (is_digit(first)) {
    scanner_.skip_while(is_digit);
    return {TokenKind::Number, scanner_.text_since(at), at};
  }
  if (is_letter(first)) {
    scanner_.skip_while(is_letter_or_digit);
    const std::string_view text = scanner_.text_since(at);
    return {kind_spelled(lowercase(text)).value_or(TokenKind::Name), text, at};
  }
  return mark();
}

// An operator or punctuation mark: of two characters if there is one, or else of one.
Token Lexer::mark() {
  const Position at = scanner_.position();
  const int first = scanner_.peek();
  scanner_.advance();
  Scanner longer = scanner_;
  longer.advance();
  if (scanner_.peek() != kEndOfText && kind_spelled(longer.text_since(at))) scanner_ = longer;

  const std::string_view text = scanner_.text_since(at);
  const std::optional<TokenKind> kind = kind_spelled(text);
  if (!kind) source_.refuse(at, fmt::format("stray character U+{:04X}", first));
  return {*kind, text, at};
}

void Lexer::skip_blanks_and_comments() {
  while (true) {
    scanner_.skip_while(is_space);
    if (scanner_.sees("#") || scanner_.sees("//")) {
      scanner_.skip_to_line_end();
    } else if (scanner_.sees("/*")) {
      skip_block_comment();
    } else {
      return;
    }
  }
}

void Lexer::skip_block_comment() {
  const Position at = scanner_.position();
  const size_t end = source_.text.find("*/", at.offset + 2);
  if (end == std::string::npos) source_.refuse(at, "this comment never ends");
  while (scanner_.position().offset < end + 2) scanner_.advance();
}

}  // namespace certcheck::w
