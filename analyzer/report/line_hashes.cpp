#include "analyzer/report/line_hashes.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "analyzer/frontend/text/source.hpp"

namespace polycert {

namespace {

constexpr std::size_t window = 100;
constexpr std::uint64_t base = 37;
constexpr char16_t end_mark = 0xFFFF;

std::u16string without_blanks(std::string_view text) {
  std::u16string units;
  for (Cursor cursor(text); cursor.peek() != Cursor::end; cursor.advance()) {
    const char32_t c = cursor.peek() == Cursor::bad_byte ? U'\uFFFD' : cursor.peek();
    if (c > 0xFFFF) {
      units += static_cast<char16_t>(0xD800 + ((c - 0x10000) >> 10));
      units += static_cast<char16_t>(0xDC00 + (c & 0x3FF));
    } else if (c != ' ' && c != '\t') {
      units += static_cast<char16_t>(c);
    }
  }
  return units;
}

}  // namespace

std::vector<std::string> line_hashes(std::string_view text) {
  const std::u16string units = without_blanks(text) + end_mark;
  std::vector<std::string> hashes;
  std::unordered_map<std::uint64_t, std::size_t> occurrences;
  for (std::size_t start = 0; start < units.size(); ++start) {
    if (start > 0 && units[start - 1] != '\n') continue;
    std::uint64_t hash = 0;
    for (std::size_t i = start; i < start + window; ++i) {
      hash = base * hash + (i < units.size() ? units[i] : 0);
    }
    hashes.push_back(fmt::format("{:x}:{}", hash, ++occurrences[hash]));
  }
  return hashes;
}

}  // namespace polycert
