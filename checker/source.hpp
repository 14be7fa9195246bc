// Files as people save them, positions in them, and text that is safe to show.
#pragma once

#include <fmt/core.h>

#include <string>

namespace certcheck {

using std::string, std::string_view, fmt::format;

struct Position {
  unsigned line = 1, column = 1, offset = 0;
};

// Bad input or usage: exit status 3.
struct Refusal {
  string message, excerpt = {}, caret = {};
};

struct Source {
  string name, text;  // The text is UTF-8, but may hold stray bytes.

  string locate(Position at, string_view message) const {
    return format("{}:{}:{}: {}", name, at.line, at.column, message);
  }
  [[noreturn]] void refuse(Position at, string_view message) const;
};

Source read_source(const string& path, size_t max_mebibytes);
Source decode(const string& name, string bytes);
string lowercase(string_view text);
// Replaces control characters, direction marks and stray bytes, one for one.
string printable(string_view text);
// On one line, and cut short if it is long.
string abridged(string_view text);

// A byte that is no part of any UTF-8 character, and the end of the text.
constexpr int kStray = -1, kEnd = -2;
bool is_space(int code);
inline bool is_digit(int code) { return code >= '0' && code <= '9'; }
inline bool is_line_end(int code) { return code == '\n' || code == '\r'; }

// Walks over a text by code points.
class Scanner {
 public:
  explicit Scanner(string_view text) : text_(text) { look(); }
  int peek() const { return code_; }
  Position position() const { return at_; }
  bool sees(string_view word) const { return text_.substr(at_.offset).starts_with(word); }
  string_view since(Position from) const { return text_.substr(0, at_.offset).substr(from.offset); }
  void advance();
  void skip_while(auto wanted) {
    while (code_ != kEnd && wanted(code_)) advance();
  }
  void skip_smtlib_blanks();

 private:
  void look();

  string_view text_;
  Position at_;
  int code_ = kEnd;
  unsigned length_ = 0;
};

}  // namespace certcheck
