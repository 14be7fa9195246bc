// A decoded source by lines, for the formats that look up many positions.
#pragma once

#include <string_view>
#include <vector>

#include "analyzer/ir/check.hpp"

namespace polycert {

class SourceLines {
 public:
  // `text` must outlive it.
  explicit SourceLines(std::string_view text);

  // The text from a position on; empty if the source has no such position.
  std::string_view from(Position at) const;
  // Just after the name, number or operator that starts there.
  Position end_of_token(Position at) const;
  // The number of blanks that a line starts with.
  std::uint32_t indentation(std::uint32_t line) const;

 private:
  std::string_view text_;
  std::vector<std::size_t> starts_;
};

}  // namespace polycert
