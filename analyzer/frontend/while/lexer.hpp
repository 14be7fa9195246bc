// The tokens of `.w`.
#pragma once

#include <optional>

#include "analyzer/frontend/text/source.hpp"

namespace polycert::w {

struct Token {
  enum class Kind : std::uint8_t { name, number, fixed, end };
  Kind kind = Kind::end;
  // Of a keyword or an operator, its main spelling; otherwise as written.
  std::string_view word;
  std::string_view written;
  Position at;
  std::size_t offset = 0;

  bool is(std::string_view fixed) const { return kind == Kind::fixed && word == fixed; }
  bool is_keyword() const;
  // Just after it.
  Position end() const;
};

// Any character outside ASCII is a letter, unless it is a space or an operator. This tells of one
// in a name that was most likely meant as something else.
std::optional<Message> lookalike_in(const Token& token);

class Lexer {
 public:
  explicit Lexer(std::string_view text) : cursor_(text) {}
  Token next();

 private:
  void skip_blanks();
  bool at_letter() const;

  Cursor cursor_;
};

// The tokens of a piece of source on one line, without comments.
std::string on_one_line(std::string_view text);

}  // namespace polycert::w
