#include "trusted/base/source.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "trusted/base/text.hpp"

namespace certcheck {

namespace {

constexpr unsigned kBytesShownBefore = 100;
constexpr unsigned kBytesShownAfter = 80;

size_t count_code_points(std::string_view text) {
  size_t count = 0;
  for (Scanner scanner(text, LineEnds::Ascii); scanner.peek() != kEndOfText; scanner.advance()) {
    ++count;
  }
  return count;
}

}  // namespace

std::string Source::locate(Position at, std::string_view message) const {
  return fmt::format("{}:{}:{}: {}", name, at.line, at.column, message);
}

void Source::refuse(Position at, std::string_view message) const {
  const unsigned reach = std::min(at.offset, kBytesShownBefore);
  std::string before = text.substr(at.offset - reach, reach);
  const size_t line_end = before.find_last_of("\r\n");
  if (line_end != std::string::npos) before.erase(0, line_end + 1);

  std::string after = text.substr(at.offset, kBytesShownAfter);
  after = after.substr(0, after.find_first_of("\r\n"));

  const std::string caret = std::string(count_code_points(before), ' ') + "^";
  throw Refusal{{locate(at, "error: " + abridged(message)), before + after, caret}};
}

}  // namespace certcheck
