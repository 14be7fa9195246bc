#include "analyzer/frontend/while/lexer.hpp"

#include <algorithm>
#include <cctype>
#include <cstdio>

namespace polycert::w {

namespace {

struct Spelling {
  std::string_view written;
  std::string_view word = written;
};

// Longer ones first.
constexpr Spelling operators[] = {
    {":="},       {"<="},     {">="},      {"<>"},      {"==", "="}, {"!=", "<>"}, {"&&"},
    {"||"},       {";"},      {"("},       {")"},       {"["},       {"]"},        {"{"},
    {"}"},        {":"},      {"?"},       {"+"},       {"-"},       {"*"},        {"/"},
    {"%", "mod"}, {"!"},      {"<"},       {">"},       {"="},       {"&"},        {"|"},
    {"−", "-"},   {"×", "*"}, {"≤", "<="}, {"≥", ">="}, {"≠", "<>"}, {"¬", "not"}, {"∧", "&"},
    {"∨", "|"},   {","}};

constexpr Spelling keywords[] = {
    {"option"}, {"skip"}, {"end"},   {"break"}, {"input"}, {"print"}, {"array"},     {"assume"},
    {"assert"}, {"if"},   {"then"},  {"else"},  {"fi"},    {"while"}, {"do"},        {"od"},
    {"goto"},   {"true"}, {"false"}, {"mod"},   {"not"},   {"nand"},  {"and", "&&"}, {"or", "||"}};

struct Lookalike {
  std::u32string_view characters;
  const char* advice;
};

constexpr Lookalike lookalikes[] = {
    {U"‐‑‒–—－", "write '-'"},
    {U"∗·⋅∙✕＊", "write '*'"},
    {U"÷∕⁄", "write '/'"},
    {U"⩽≦", "write '<='"},
    {U"⩾≧", "write '>='"},
    {U"≔←", "write ':='"},
    {U"⇒→", "write 'not a | b'"},
    {U"＋＝＜＞：；（）\u037E", "write its ASCII form"},
    {U"\u00AD\u200B\u200E\u200F\u2060", "it cannot be seen, so delete it"}};

}  // namespace

bool Token::is_keyword() const {
  return kind == Kind::fixed && std::isalpha(static_cast<unsigned char>(written[0])) != 0;
}

Position Token::end() const {
  Cursor cursor(written);
  cursor.skip_line();
  return {at.line, at.column + cursor.position().column - 1};
}

std::optional<Message> lookalike_in(const Token& token) {
  if (token.kind != Token::Kind::name) return std::nullopt;
  for (Cursor cursor(token.written); cursor.peek() != Cursor::end; cursor.advance()) {
    if (cursor.peek() < 0x80) continue;
    for (const Lookalike& lookalike : lookalikes) {
      if (lookalike.characters.find(cursor.peek()) == std::u32string_view::npos) continue;
      std::array<char, 12> code{};
      std::snprintf(code.data(), code.size(), "U+%04X", static_cast<unsigned>(cursor.peek()));
      return Message{{token.at.line, token.at.column + cursor.position().column - 1},
                     quoted(token.written) + " is read as a name, since " + code.data() +
                         " counts as a letter; " + lookalike.advice};
    }
  }
  return std::nullopt;
}

void Lexer::skip_blanks() {
  while (true) {
    const Position at = cursor_.position();
    if (is_space(cursor_.peek())) {
      cursor_.advance();
    } else if (cursor_.peek() == '#' || cursor_.looking_at("//")) {
      cursor_.skip_line();
    } else if (cursor_.take("/*")) {
      while (!cursor_.take("*/")) {
        if (cursor_.peek() == Cursor::end) throw InputError(at, "this comment has no closing '*/'");
        cursor_.advance();
      }
    } else {
      return;
    }
  }
}

bool Lexer::at_letter() const {
  const char32_t c = cursor_.peek();
  if (c < 0x80) return c == '_' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
  return c < Cursor::end && !is_space(c) && std::ranges::none_of(operators, [&](const Spelling& s) {
           return cursor_.looking_at(s.written);
         });
}

Token Lexer::next() {
  skip_blanks();
  const Position at = cursor_.position();
  const std::size_t start = cursor_.offset();
  const auto token = [&](Token::Kind kind, std::string_view word) {
    return Token{kind, word, cursor_.since(start), at, start};
  };
  if (cursor_.peek() == Cursor::end) return token(Token::Kind::end, {});
  if (is_digit(cursor_.peek())) return token(Token::Kind::number, cursor_.take_digits());
  if (at_letter()) {
    while (at_letter() || is_digit(cursor_.peek())) cursor_.advance();
    const std::string lowered = lower_case(cursor_.since(start));
    for (const Spelling& keyword : keywords) {
      if (keyword.written == lowered) return token(Token::Kind::fixed, keyword.word);
    }
    return token(Token::Kind::name, cursor_.since(start));
  }
  for (const Spelling& spelling : operators) {
    if (cursor_.take(spelling.written)) return token(Token::Kind::fixed, spelling.word);
  }
  cursor_.refuse();
}

std::string on_one_line(std::string_view text) {
  std::string line;
  std::size_t previous_end = 0;
  Lexer lexer(text);
  for (Token token = lexer.next(); token.kind != Token::Kind::end; token = lexer.next()) {
    if (!line.empty() && token.offset != previous_end) line += ' ';
    line += token.written;
    previous_end = token.offset + token.written.size();
  }
  return line;
}

}  // namespace polycert::w
