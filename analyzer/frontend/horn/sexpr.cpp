#include "analyzer/frontend/horn/sexpr.hpp"

namespace polycert::horn {

namespace {

using Kind = Sexpr::Kind;

void skip_blanks(Cursor& cursor) {
  while (is_space(cursor.peek()) || cursor.peek() == ';') {
    if (cursor.peek() == ';') {
      cursor.skip_line();
    } else {
      cursor.advance();
    }
  }
}

bool is_word_character(char32_t c) {
  constexpr std::u32string_view delimiters = U"()|\";";
  return c > ' ' && c != 0x7F && c < Cursor::end && !is_space(c) &&
         delimiters.find(c) == std::u32string_view::npos;
}

// Between two `mark`s. A string doubles the quotation marks that it holds.
Sexpr read_enclosed(Cursor& cursor, char mark) {
  Sexpr result{mark == '|' ? Kind::symbol : Kind::string, cursor.position()};
  cursor.advance();
  const std::size_t start = cursor.offset();
  while (cursor.peek() != static_cast<char32_t>(mark) ||
         (mark == '"' && cursor.looking_at("\"\""))) {
    if (cursor.peek() == Cursor::end) {
      throw InputError(result.at, std::string("this '") + mark + "' is never closed");
    }
    if (mark != '"' || !cursor.take("\"\"")) cursor.advance();
  }
  result.text = cursor.since(start);
  result.is_quoted = mark == '|';
  // Z3 takes "\|" as an escape, and would end the symbol elsewhere.
  if (result.is_quoted && result.text.ends_with('\\')) {
    throw InputError(result.at, "a quoted symbol cannot end in a backslash");
  }
  cursor.advance();
  return result;
}

Sexpr read_word(Cursor& cursor) {
  if (!is_word_character(cursor.peek())) cursor.refuse();
  if (cursor.looking_at("#|")) {
    throw InputError(cursor.position(), "'#|' opens a comment only in Z3; write ';' on each line");
  }
  Sexpr word{Kind::symbol, cursor.position()};
  const std::size_t start = cursor.offset();
  const bool is_negative = cursor.take("-");
  const bool has_digits = !cursor.take_digits().empty();
  const char32_t next = cursor.peek();
  while (is_word_character(cursor.peek())) cursor.advance();
  word.text = cursor.since(start);
  if (has_digits && !is_word_character(next)) {
    word.kind = Kind::numeral;
  } else if (has_digits && !is_negative) {
    word.kind = Kind::decimal;
  } else if (word.text[0] == ':' || word.text[0] == '#') {
    word.kind = word.text[0] == ':' ? Kind::keyword : Kind::bits;
  }
  return word;
}

}  // namespace

bool Sexpr::is_reserved_word() const {
  return is_symbol() && !is_quoted &&
         (text == "let" || text == "forall" || text == "exists" || text == "!" || text == "_");
}

std::optional<Sexpr> read_sexpr(Cursor& cursor) {
  std::vector<std::pair<Sexpr, std::size_t>> open;  // With the offset at which each began.
  while (true) {
    skip_blanks(cursor);
    const char32_t next = cursor.peek();
    if (next == Cursor::end) {
      if (open.empty()) return std::nullopt;
      throw InputError(open.front().first.at, "this '(' is never closed");
    }
    if (next == '(') {
      if (open.size() == limits::smtlib_nesting) {
        throw InputError(cursor.position(), "parentheses nest deeper than the limit of " +
                                                std::to_string(limits::smtlib_nesting));
      }
      open.emplace_back(Sexpr{Kind::list, cursor.position()}, cursor.offset());
      cursor.advance();
      continue;
    }
    Sexpr done;
    if (next == ')') {
      if (open.empty()) cursor.refuse();
      cursor.advance();
      done = std::move(open.back().first);
      done.text = cursor.since(open.back().second);
      open.pop_back();
    } else {
      done = next == '|' || next == '"' ? read_enclosed(cursor, static_cast<char>(next))
                                        : read_word(cursor);
    }
    if (open.empty()) return done;
    open.back().first.items.push_back(std::move(done));
  }
}

}  // namespace polycert::horn
