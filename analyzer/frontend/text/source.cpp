#include "analyzer/frontend/text/source.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <optional>

namespace polycert {

namespace {

using namespace std::string_view_literals;

void append_utf8(std::string& text, char32_t c) {
  const int tail = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> lead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[tail] | c >> (6 * tail));
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (c >> (6 * i) & 0x3F));
}

// Which byte of a UTF-16 unit is the high one; nothing for UTF-8. Without a mark, the zero halves
// of ASCII characters tell. Blanks count most, since other characters have a zero half too: two of
// them are enough.
std::optional<int> high_byte(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return 1;
  if (bytes.starts_with("\xFE\xFF")) return 0;
  std::array<std::size_t, 2> votes{};
  for (std::size_t unit = 0; unit + 1 < bytes.size(); unit += 2) {
    for (const int high : {0, 1}) {
      const char low = bytes[unit + 1 - high];
      if (bytes[unit + high] != 0 || low == 0) continue;
      votes[high] += " \t\r\n"sv.find(low) != std::string_view::npos ? bytes.size() / 8 + 1 : 1;
    }
  }
  if (std::max(votes[0], votes[1]) <= bytes.size() / 4) return std::nullopt;
  return votes[0] > votes[1] ? 0 : 1;
}

// The length of the CR or CRLF that `text` begins with, or 0.
std::size_t line_end_at(std::string_view text) {
  if (text[0] != '\r') return 0;
  return text.starts_with("\r\n") ? 2 : 1;
}

std::string from_utf16(std::string_view bytes, int high) {
  const auto unit = [&](std::size_t i) -> char32_t {
    return static_cast<unsigned char>(bytes[i + high]) << 8 |
           static_cast<unsigned char>(bytes[i + 1 - high]);
  };
  std::string text;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    char32_t c = unit(i);
    if (c >> 10 == 0x36 && i + 3 < bytes.size() && unit(i + 2) >> 10 == 0x37) {
      c = 0x10000 + ((c & 0x3FF) << 10 | (unit(i + 2) & 0x3FF));
      i += 2;
    }
    append_utf8(text, c);
  }
  if (bytes.size() % 2 != 0) text += '\xFF';
  return text;
}

}  // namespace

std::string decode_source(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    throw InputError({1, 1}, "the file is UTF-32; save it as UTF-8");
  }
  const std::optional<int> high = high_byte(bytes);
  std::string text = high ? from_utf16(bytes, *high) : std::string(bytes);
  std::size_t kept = 0;
  for (std::size_t i = text.starts_with("\xEF\xBB\xBF") ? 3 : 0; i < text.size();) {
    const std::size_t length = line_end_at(std::string_view(text).substr(i));
    text[kept++] = length > 0 ? '\n' : text[i];
    i += std::max<std::size_t>(length, 1);
  }
  text.resize(kept);
  return text;
}

std::string_view line_of(std::string_view text, std::uint32_t number) {
  for (; number > 1; --number) {
    const std::size_t end = text.find('\n');
    if (end == std::string_view::npos) return {};
    text.remove_prefix(end + 1);
  }
  return text.substr(0, text.find('\n'));
}

bool is_space(char32_t c) {
  if (c < 0x80) return c == ' ' || (c >= '\t' && c <= '\r');
  constexpr std::u32string_view others = U"\x85\xA0\x1680\x2028\x2029\x202F\x205F\x3000\xFEFF";
  return (c >= 0x2000 && c <= 0x200A) || others.find(c) != std::u32string_view::npos;
}

std::string quoted(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::size_t kept = std::min(text.size(), longest);
  while (kept < text.size() && (text[kept] & 0xC0) == 0x80) ++kept;
  std::string shown(text.substr(0, kept));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' '; }, ' ');
  return "'" + shown + (kept < text.size() ? "...'" : "'");
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return result;
}

void Cursor::load() {
  width_ = offset_ < text_.size() ? 1 : 0;
  current_ = width_ == 0 ? end : static_cast<unsigned char>(text_[offset_]);
  if (current_ < 0x80 || current_ == end) return;
  const std::size_t tail = current_ >= 0xF0 ? 3 : current_ >= 0xE0 ? 2 : 1;
  char32_t c = current_ & (0x3F >> tail);
  bool valid = current_ >= 0xC0 && current_ < 0xF8 && offset_ + tail < text_.size();
  for (std::size_t i = 1; valid && i <= tail; ++i) {
    valid = (text_[offset_ + i] & 0xC0) == 0x80;
    c = c << 6 | (text_[offset_ + i] & 0x3F);
  }
  constexpr std::array<char32_t, 4> smallest{0, 0x80, 0x800, 0x10000};
  valid = valid && c >= smallest[tail] && c < end && c >> 11 != 0x1B;
  current_ = valid ? c : bad_byte;
  if (valid) width_ += tail;
}

void Cursor::advance() {
  position_ = current_ == '\n' ? Position{position_.line + 1, 1}
                               : Position{position_.line, position_.column + 1};
  offset_ += width_;
  load();
}

bool Cursor::take(std::string_view prefix) {
  if (!looking_at(prefix)) return false;
  for (const std::size_t stop = offset_ + prefix.size(); offset_ < stop;) advance();
  return true;
}

void Cursor::skip_line() {
  while (current_ != '\n' && current_ != end) advance();
}

std::string_view Cursor::take_digits() {
  const Position at = position_;
  const std::size_t start = offset_;
  while (is_digit(current_)) {
    if (offset_ - start == limits::digits) {
      throw InputError(
          at, "a number has more digits than the limit of " + std::to_string(limits::digits));
    }
    advance();
  }
  return since(start);
}

void Cursor::refuse() const {
  std::array<char, 3> hex{};
  std::snprintf(hex.data(), hex.size(), "%02X", static_cast<unsigned char>(text_[offset_]));
  const std::string byte = std::string("byte 0x") + hex.data();
  if (current_ == bad_byte) {
    throw InputError(position_, byte + " is not UTF-8; save the file as UTF-8");
  }
  if (current_ < ' ' || current_ == 0x7F) throw InputError(position_, "unexpected " + byte);
  throw InputError(position_,
                   "unexpected character '" + std::string(text_.substr(offset_, width_)) + "'");
}

}  // namespace polycert
