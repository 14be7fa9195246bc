#include "trusted/base/text.hpp"

#include "trusted/base/scanner.hpp"

namespace certcheck {

namespace {

constexpr size_t kLongestQuote = 400;
constexpr unsigned kReplacementCharacter = 0xFFFD;

bool is_control(int code) { return code < ' ' || (code >= 0x7F && code < 0xA0); }

bool is_direction_mark(int code) {
  return (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

}  // namespace

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string printable(std::string_view text) {
  std::string result;
  for (Scanner scanner(text, LineEnds::Ascii); scanner.peek() != kEndOfText; scanner.advance()) {
    const int code = scanner.peek();
    if (is_space(code)) {
      result += ' ';
    } else if (code == kStrayByte || is_control(code) || is_direction_mark(code)) {
      result += to_utf8(kReplacementCharacter);
    } else {
      result += to_utf8(code);
    }
  }
  return result;
}

std::string abridged(std::string_view text) {
  std::string result;
  for (const char byte : text.substr(0, kLongestQuote)) {
    const bool repeats_a_space = is_space(byte) && !result.empty() && is_space(result.back());
    if (!repeats_a_space) result += byte;
  }
  if (text.size() > kLongestQuote) result += "...";
  return result;
}

std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  std::string result;
  for (size_t k = 0; k < items.size(); ++k) {
    if (k > 0) result += separator;
    result += items[k];
  }
  return result;
}

}  // namespace certcheck
