// Walks over UTF-8 text that may hold stray bytes, one code point at a time, and keeps the
// position.
#pragma once

#include <string>
#include <string_view>

namespace certcheck {

// In place of a code point: a byte that is no part of any character, and the end of the text.
constexpr int kStrayByte = -1;
constexpr int kEndOfText = -2;

// Lines and columns count from 1, columns in code points. The offset is in bytes, from 0.
struct Position {
  unsigned line = 1;
  unsigned column = 1;
  unsigned offset = 0;
};

// What ends a line, and so a comment.
enum class LineEnds {
  Ascii,    // LF and CR, as in SMT-LIB.
  Unicode,  // Also U+0085, U+2028 and U+2029, as in .w.
};

inline bool is_digit(int code) { return code >= '0' && code <= '9'; }
inline bool is_ascii(int code) { return code >= 0 && code < 0x80; }
bool is_one_of(int code, std::u32string_view set);
bool is_space(int code);
std::string to_utf8(unsigned code);

class Scanner {
 public:
  Scanner(std::string_view text, LineEnds line_ends);

  int peek() const { return code_; }
  Position position() const { return at_; }
  bool sees(std::string_view word) const { return text_.substr(at_.offset).starts_with(word); }
  std::string_view text_since(Position start) const {
    return text_.substr(start.offset, at_.offset - start.offset);
  }

  void advance();
  void skip_while(bool (*wanted)(int code));
  void skip_to_line_end();

 private:
  bool sees_line_end() const;
  void decode();
  void decode_multibyte();

  std::string_view text_;
  LineEnds line_ends_;
  Position at_;
  int code_ = kEndOfText;
  unsigned length_ = 0;  // Of the current code point, in bytes.
};

}  // namespace certcheck
