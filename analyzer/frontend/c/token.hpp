// A C file's tokens, before preprocessing.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace polycert::c {

struct Token {
  std::size_t offset = 0;
  std::string text;
  bool is_comment = false;
  std::optional<std::size_t> directive;  // The offset of the '#' that begins its line.

  // Without an escaped line break that it begins with.
  std::string_view word() const { return std::string_view(text).substr(text.rfind('\n') + 1); }
  bool is_code() const { return !is_comment && !directive; }
};

// Sets `directive`. `tokens` are all those of `text`.
void mark_directives(std::string_view text, std::vector<Token>& tokens);

}  // namespace polycert::c
