// Clang counts columns in bytes, and Polycert in code points.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

namespace polycert::c {

// `text` begins with the line.
inline std::uint32_t column_in_code_points(std::string_view text, std::uint32_t column) {
  if (column == 0) return 1;
  const auto continues = [](char byte) { return (byte & 0xC0) == 0x80; };
  return column - std::ranges::count_if(text.substr(0, column - 1), continues);
}

}  // namespace polycert::c
