#include "trusted/smtlib/lexer.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace certcheck::smtlib {

namespace {

void skip_blanks(Scanner& scanner) {
  scanner.skip_while(is_space);
  while (scanner.peek() == ';') {
    scanner.skip_to_line_end();
    scanner.skip_while(is_space);
  }
}

bool is_word_part(int code) {
  if (code == kStrayByte) return false;
  if (!is_ascii(code)) return !is_space(code);
  const bool is_visible = code > ' ' && code <= '~';
  return is_visible && code != '(' && code != ')' && code != ';' && code != '|' && code != '"';
}

bool is_integer(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

}  // namespace

bool Token::is_reserved_word() const {
  return is_word("let") || is_word("forall") || is_word("exists") || is_word("!") || is_word("_");
}

bool begins_with_parenthesis(std::string_view text) {
  Scanner scanner(text, LineEnds::Ascii);
  skip_blanks(scanner);
  return scanner.peek() == '(';
}

Lexer::Lexer(const Source& source)
    : source_(source), scanner_(source.text, LineEnds::Ascii), next_(scan()) {}

Token Lexer::take() {
  const Token taken = next_;
  next_ = scan();
  return taken;
}

Token Lexer::scan() {
  skip_blanks(scanner_);
  const Position at = scanner_.position();
  const int first = scanner_.peek();
  if (first == kEndOfText) return {TokenKind::End, "", at};
  if (first == '(' || first == ')') {
    scanner_.advance();
    return {first == '(' ? TokenKind::Open : TokenKind::Close, scanner_.text_since(at), at};
  }
  if (first == '|') {
    skip_quotation(at, '|');
    const std::string_view text = scanner_.text_since(at);
    // Z3 takes the last two characters for an escape, and would end the symbol elsewhere.
    if (text.ends_with("\\|")) source_.refuse(at, "a quoted symbol cannot end in a backslash");
    return {TokenKind::QuotedSymbol, text.substr(1, text.size() - 2), at};
  }
  if (first == '"') {
    // Two quotes in a row stand for one, and the string goes on.
    while (scanner_.peek() == '"') skip_quotation(at, '"');
    return {TokenKind::String, scanner_.text_since(at), at};
  }
  if (!is_word_part(first)) source_.refuse(at, "this is a control character, or not UTF-8");
  if (first == '#' && scanner_.sees("#|")) source_.refuse(at, "'#|' opens a comment only in Z3");
  scanner_.skip_while(is_word_part);
  const std::string_view text = scanner_.text_since(at);
  return {is_integer(text) ? TokenKind::Integer : TokenKind::Word, text, at};
}

void Lexer::skip_quotation(Position start, int quote) {
  scanner_.advance();
  while (scanner_.peek() != quote) {
    if (scanner_.peek() == kEndOfText) source_.refuse(start, "this quotation never ends");
    scanner_.advance();
  }
  scanner_.advance();
}

void Lexer::refuse_instead_of(std::string_view wanted) const {
  if (sees(TokenKind::End)) {
    source_.refuse(next_.at, fmt::format("expected '{}' but the file ends", wanted));
  }
  source_.refuse(next_.at, fmt::format("expected '{}' but found '{}'", wanted, next_.text));
}

void Lexer::open() {
  if (!sees(TokenKind::Open)) refuse_instead_of("(");
  take();
}

void Lexer::close() {
  if (!sees_close()) refuse_instead_of(")");
  take();
}

void Lexer::word(std::string_view wanted) {
  if (!next_.is_word(wanted)) refuse_instead_of(wanted);
  take();
}

Token Lexer::symbol() {
  const Position at = next_.at;
  switch (next_.kind) {
    case TokenKind::End: source_.refuse(at, "the file ends too early");
    case TokenKind::Open:
    case TokenKind::Close:
    case TokenKind::Integer: source_.refuse(at, fmt::format("unexpected '{}'", next_.text));
    case TokenKind::String: source_.refuse(at, "the sort String is not supported");
    case TokenKind::Word:
      if (next_.is_keyword()) source_.refuse(at, fmt::format("unexpected '{}'", next_.text));
      if (next_.text[0] == '#') source_.refuse(at, "the sort BitVec is not supported");
      if (is_digit(next_.text[0])) source_.refuse(at, "the sort Real is not supported");
      break;
    case TokenKind::QuotedSymbol: break;
  }
  return take();
}

Integer Lexer::integer() {
  const bool is_negated = sees(TokenKind::Open);
  if (is_negated) {
    open();
    word("-");
  }
  if (!sees(TokenKind::Integer)) source_.refuse(next_.at, "expected an integer");
  Integer value = Integer::parse(next_.text, source_, next_.at);
  take();
  if (!is_negated) return value;
  close();
  return -value;
}

void Lexer::skip_expression() {
  if (sees(TokenKind::End)) refuse_instead_of(")");
  const Token first = take();
  if (first.kind == TokenKind::Open) skip_rest_of_list();
}

void Lexer::skip_rest_of_list() {
  size_t open_lists = 1;
  while (open_lists > 0) {
    if (sees(TokenKind::End)) refuse_instead_of(")");
    if (sees(TokenKind::Open)) ++open_lists;
    if (sees_close()) --open_lists;
    take();
  }
}

}  // namespace certcheck::smtlib
