// Source text: decoding it, walking through it, and refusing it at a position.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "analyzer/ir/check.hpp"

namespace polycert {

namespace limits {
constexpr std::size_t file_bytes = std::size_t{256} << 20;
constexpr std::size_t digits = 10'000;
constexpr std::size_t program_nesting = 2'000;
constexpr std::size_t expression_height = 20'000;
constexpr std::size_t smtlib_nesting = 10'000;
}  // namespace limits

struct InputError : std::runtime_error {
  InputError(Position where, const std::string& message) : std::runtime_error(message), at(where) {}
  Position at;
};

// UTF-8 with "\n" for CR and CRLF and no byte-order mark, from UTF-8 or UTF-16. Bytes that are
// neither stay, since a comment may hold them. So do Unicode's own line separators, which end a
// line in `.w` but not in SMT-LIB or C.
std::string decode_source(std::string_view bytes);

// Line `number` of decoded text, without its end.
std::string_view line_of(std::string_view text, std::uint32_t number);

bool is_space(char32_t c);
inline bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
std::string lower_case(std::string_view text);

// For messages: in quotation marks, on one line, and cut short.
std::string quoted(std::string_view text);

// Walks decoded text by code points.
class Cursor {
 public:
  static constexpr char32_t end = 0x110000;
  static constexpr char32_t bad_byte = 0x110001;

  explicit Cursor(std::string_view text) : text_(text) { load(); }

  char32_t peek() const { return current_; }
  void advance();
  bool looking_at(std::string_view prefix) const {
    return text_.substr(offset_).starts_with(prefix);
  }
  // Steps over `prefix` if it is next.
  bool take(std::string_view prefix);
  void skip_line();
  // Reads decimal digits, up to the limit.
  std::string_view take_digits();
  // Refuses the character that is next.
  [[noreturn]] void refuse() const;

  Position position() const { return position_; }
  std::size_t offset() const { return offset_; }
  std::string_view since(std::size_t start) const { return text_.substr(start, offset_ - start); }

 private:
  void load();

  std::string_view text_;
  std::size_t offset_ = 0;
  std::size_t width_ = 0;
  char32_t current_ = end;
  Position position_{1, 1};
};

}  // namespace polycert
