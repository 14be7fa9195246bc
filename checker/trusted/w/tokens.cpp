#include "trusted/w/tokens.hpp"

#include <fmt/core.h>

#include "trusted/base/limits.hpp"
#include "trusted/base/text.hpp"

namespace certcheck::w {

namespace {

// Word processors turn a minus into a dash, and to the language a dash is a letter.
bool has_typographic_mark(const Token& token) {
  constexpr std::string_view kStartOfGeneralPunctuation = "\xE2\x80";
  return token.text.find(kStartOfGeneralPunctuation) != std::string_view::npos;
}

}  // namespace

Token Tokens::take() {
  last_ = next_;
  next_ = lexer_.next();
  builder_.set_line(last_.at.line);
  return last_;
}

Token Tokens::expect(TokenKind kind) {
  if (!sees(kind)) refuse_instead_of(fmt::format("'{}'", spelling_of(kind)));
  return take();
}

Token Tokens::expect(TokenKind kind, std::string_view description) {
  if (!sees(kind)) refuse_instead_of(description);
  return take();
}

Integer Tokens::number() {
  const Token token = expect(TokenKind::Number, "a number");
  return Integer::parse(token.text, source_, token.at);
}

Integer Tokens::signed_number() {
  if (!sees(TokenKind::Minus)) return number();
  take();
  return -number();
}

Range Tokens::range() {
  const Token first = next_;
  const Integer least = signed_number();
  expect(TokenKind::Comma);
  const Integer greatest = signed_number();
  if (greatest < least) refuse(first, "this range is empty");
  return {least, greatest};
}

bool Tokens::sees_word(std::string_view word) const {
  return sees(TokenKind::Name) && lowercase(next_.text) == word;
}

void Tokens::list(TokenKind closing, const std::function<void()>& read_item) {
  if (!sees(closing)) {
    read_item();
    while (sees(TokenKind::Comma)) {
      take();
      read_item();
    }
  }
  expect(closing);
}

void Tokens::refuse(const Token& token, std::string_view message) const {
  source_.refuse(token.at, message);
}

void Tokens::refuse_instead_of(std::string_view description) const {
  if (sees(TokenKind::EndOfFile)) {
    refuse(next_, fmt::format("expected {} but the file ends", description));
  }
  std::string message = fmt::format("expected {} but found '{}'", description, next_.text);
  if (has_typographic_mark(last_) || has_typographic_mark(next_)) {
    message += "; a typographic dash or quote counts as a letter";
  }
  refuse(next_, message);
}

void Tokens::require_nesting_within_limit(unsigned depth) const {
  if (depth <= limits::kProgramNesting) return;
  refuse(last_, fmt::format("the nesting is past the limit of {}", limits::kProgramNesting));
}

}  // namespace certcheck::w
