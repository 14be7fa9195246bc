// An input file as UTF-8 text, and errors that point into it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "trusted/base/scanner.hpp"

namespace certcheck {

// Thrown on bad input or usage: exit status 3.
struct Refusal {
  std::vector<std::string> lines;
};

struct Source {
  std::string name;
  std::string text;

  // "name:line:column: message"
  std::string locate(Position at, std::string_view message) const;

  // Throws a Refusal with the message, the nearby part of the line, and a caret.
  [[noreturn]] void refuse(Position at, std::string_view message) const;
};

}  // namespace certcheck
