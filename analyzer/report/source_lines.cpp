#include "analyzer/report/source_lines.hpp"

#include <cctype>

#include "analyzer/frontend/text/source.hpp"

namespace polycert {

namespace {

// Those of several characters that can have a check, in `.w` or C; the longest first.
constexpr std::array long_operators{"<<=", ">>=", "<<", ">>", "++", "--",
                                    "+=",  "-=",  "*=", "/=", "%="};
constexpr std::u32string_view operators_outside_ascii = U"−×≤≥≠¬∧∨";

bool is_in_word(char32_t c) {
  if (c < 0x80) return c == '_' || std::isalnum(static_cast<int>(c)) != 0;
  return c != Cursor::end && !is_space(c) &&
         operators_outside_ascii.find(c) == std::u32string_view::npos;
}

}  // namespace

SourceLines::SourceLines(std::string_view text) : text_(text), starts_{0} {
  for (Cursor cursor(text); cursor.peek() != Cursor::end;) {
    cursor.advance();
    if (cursor.position().line > starts_.size()) starts_.push_back(cursor.offset());
  }
}

std::string_view SourceLines::from(Position at) const {
  if (at.line == 0 || at.line > starts_.size()) return {};
  const std::string_view rest = text_.substr(starts_[at.line - 1]);
  Cursor cursor(rest);
  for (std::uint32_t column = 1; column < at.column; ++column) {
    if (cursor.peek() == '\n' || cursor.peek() == Cursor::end) return {};
    cursor.advance();
  }
  return rest.substr(cursor.offset());
}

Position SourceLines::end_of_token(Position at) const {
  Cursor cursor(from(at));
  for (const char* spelling : long_operators) {
    if (cursor.take(spelling)) return {at.line, at.column + cursor.position().column - 1};
  }
  // A Horn clause is known by its opening parenthesis, which is taken with the command's name.
  cursor.take("(");
  while (is_in_word(cursor.peek())) cursor.advance();
  return {at.line, at.column + std::max(cursor.position().column - 1, 1U)};
}

std::uint32_t SourceLines::indentation(std::uint32_t line) const {
  const std::string_view text = from({line, 1});
  return std::min(text.find_first_not_of(" \t"), text.size());
}

}  // namespace polycert
