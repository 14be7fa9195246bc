#include "trusted/base/scanner.hpp"

#include <algorithm>
#include <bit>

namespace certcheck {

namespace {

constexpr int kLongestEncoding = 4;

// A byte after the first holds six bits of the code point.
char continuation_byte(unsigned bits) { return static_cast<char>(0x80 | (bits & 0x3F)); }

bool is_character(int code) {
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code <= 0x10FFFF && !is_surrogate;
}

}  // namespace

bool is_one_of(int code, std::u32string_view set) {
  return set.find(static_cast<char32_t>(code)) != std::u32string_view::npos;
}

bool is_space(int code) {
  if (is_ascii(code)) return code == ' ' || (code >= '\t' && code <= '\r');
  if (code >= 0x2000 && code <= 0x200A) return true;
  return is_one_of(code, U"\u0085\u00A0\u1680\u2028\u2029\u202F\u205F\u3000\uFEFF");
}

std::string to_utf8(unsigned code) {
  if (code < 0x80) return {static_cast<char>(code)};
  if (code < 0x800) return {static_cast<char>(0xC0 | (code >> 6)), continuation_byte(code)};
  if (code < 0x10000) {
    return {static_cast<char>(0xE0 | (code >> 12)), continuation_byte(code >> 6),
            continuation_byte(code)};
  }
  return {static_cast<char>(0xF0 | (code >> 18)), continuation_byte(code >> 12),
          continuation_byte(code >> 6), continuation_byte(code)};
}

Scanner::Scanner(std::string_view text, LineEnds line_ends) : text_(text), line_ends_(line_ends) {
  decode();
}

void Scanner::advance() {
  if (sees_line_end() && !sees("\r\n")) {
    ++at_.line;
    at_.column = 1;
  } else {
    ++at_.column;
  }
  at_.offset += length_;
  decode();
}

void Scanner::skip_while(bool (*wanted)(int code)) {
  while (code_ != kEndOfText && wanted(code_)) advance();
}

void Scanner::skip_to_line_end() {
  while (code_ != kEndOfText && !sees_line_end()) advance();
}

bool Scanner::sees_line_end() const {
  if (is_ascii(code_)) return code_ == '\n' || code_ == '\r';
  return line_ends_ == LineEnds::Unicode && is_one_of(code_, U"\u0085\u2028\u2029");
}

void Scanner::decode() {
  if (at_.offset == text_.size()) {
    code_ = kEndOfText;
    length_ = 0;
    return;
  }
  code_ = static_cast<unsigned char>(text_[at_.offset]);
  length_ = 1;
  if (!is_ascii(code_)) decode_multibyte();
}

// The bytes are a character exactly if encoding that character gives them back.
void Scanner::decode_multibyte() {
  const int announced = std::countl_one(static_cast<unsigned char>(code_));
  const std::string_view bytes = text_.substr(at_.offset, std::min(announced, kLongestEncoding));
  int code = code_ & (0x7F >> bytes.size());
  for (const char byte : bytes.substr(1)) code = (code << 6) | (byte & 0x3F);
  if (is_character(code) && to_utf8(code) == bytes) {
    code_ = code;
    length_ = bytes.size();
  } else {
    code_ = kStrayByte;
  }
}

}  // namespace certcheck
