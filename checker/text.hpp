// UTF-8 text that may hold stray bytes: walking over it, and showing it safely.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <string>
#include <vector>

namespace certcheck {

using std::string, std::string_view, std::vector;

// An object and not a function, so that a call never finds std::format as well.
inline constexpr auto format = [](string_view pattern, const auto&... args) {
  return fmt::vformat(pattern, fmt::make_format_args(args...));
};

// In place of a code point: a byte that is no part of any character, and the end of the text.
constexpr int kStray = -1, kEnd = -2;

inline bool is_digit(int code) { return code >= '0' && code <= '9'; }
inline bool is_one_of(int code, std::u32string_view set) { return set.find(code) != set.npos; }
inline bool is_line_end(int code) { return is_one_of(code, U"\n\r\u0085\u2028\u2029"); }
inline bool is_space(int code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  if (code >= 0x2000 && code <= 0x200A) return true;
  return is_one_of(code, U"\u0085\u00A0\u1680\u2028\u2029\u202F\u205F\u3000\uFEFF");
}

inline string utf8(unsigned code) {
  const int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  string bytes(1, char(tail == 0 ? code : 0xFF80 >> tail | code >> 6 * tail));
  for (int k = tail - 1; k >= 0; --k) bytes += char(0x80 | (code >> 6 * k & 0x3F));
  return bytes;
}

struct Position {
  unsigned line = 1, column = 1, offset = 0;
};

class Scanner {
 public:
  explicit Scanner(string_view text) : text_(text) { look(); }
  int peek() const { return code_; }
  Position position() const { return at_; }
  bool sees(string_view word) const { return text_.substr(at_.offset).starts_with(word); }
  string_view since(Position at) const { return text_.substr(at.offset, at_.offset - at.offset); }

  void advance() {
    const bool new_line = is_line_end(code_) && !sees("\r\n");
    at_ = {at_.line + new_line, new_line ? 1 : at_.column + 1, at_.offset + length_};
    look();
  }
  void skip_while(auto wanted) {
    while (code_ != kEnd && wanted(code_)) advance();
  }
  void skip_line() { skip_while(std::not_fn(is_line_end)); }
  void skip_smtlib_blanks() {
    for (skip_while(is_space); code_ == ';'; skip_while(is_space)) skip_line();
  }

 private:
  void look() {
    length_ = at_.offset < text_.size();
    code_ = length_ == 0 ? kEnd : uint8_t(text_[at_.offset]);
    if (code_ >= 0x80) look_past_ascii();
  }
  // The bytes are a character if encoding that character gives them back.
  void look_past_ascii() {
    const auto bytes = text_.substr(at_.offset, std::min(std::countl_one(uint8_t(code_)), 4));
    int code = code_ & 0x7F >> bytes.size();
    for (const char c : bytes.substr(1)) code = code << 6 | (c & 0x3F);
    const bool valid = utf8(code) == bytes && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    code_ = valid ? code : kStray;
    length_ = valid ? bytes.size() : 1;
  }

  string_view text_;
  Position at_;
  int code_ = kEnd;
  unsigned length_ = 0;
};

inline string lowercase(string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
  return text;
}

// Replaces control characters, direction marks and stray bytes, one for one.
inline string printable(string_view text) {
  string result;
  for (Scanner scanner(text); scanner.peek() != kEnd; scanner.advance()) {
    const int code = is_space(scanner.peek()) ? ' ' : scanner.peek();
    const bool turns = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    result += utf8(code < ' ' || (code >= 0x7F && code < 0xA0) || turns ? 0xFFFD : code);
  }
  return result;
}

// Without indentation, and cut short if it is long.
inline string abridged(string_view text) {
  string result(text.substr(0, 400));
  const auto repeats = [](char a, char b) { return is_space(a) && is_space(b); };
  result.erase(std::unique(result.begin(), result.end(), repeats), result.end());
  return text.size() > 400 ? result + "..." : result;
}

}  // namespace certcheck
