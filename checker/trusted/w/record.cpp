#include "trusted/w/record.hpp"

#include <fmt/core.h>

#include "trusted/base/scanner.hpp"

namespace certcheck::w {

namespace {

constexpr std::string_view kLabel = "// checks left out:";

// Polycert 0.1.0 opens with this and lists nothing, but marks what it assumes in a check's place.
constexpr std::string_view kUnlistedOpening = "// Lowered from C, ";
constexpr std::string_view kMarkedKinds[] = {"assert", "division", "bounds", "overflow",
                                             "uninitialized"};

bool is_separator(int code) { return code == ',' || is_space(code); }
bool is_part_of_kind(int code) { return !is_separator(code); }

void append_kinds(std::string_view list, std::vector<std::string>& kinds) {
  Scanner scanner(list, LineEnds::Unicode);
  scanner.skip_while(is_separator);
  while (scanner.peek() != kEndOfText) {
    const Position start = scanner.position();
    scanner.skip_while(is_part_of_kind);
    const std::string_view kind = scanner.text_since(start);
    if (kind != "none") kinds.emplace_back(kind);
    scanner.skip_while(is_separator);
  }
}

// From the comments before the first token.
std::vector<std::string> listed_kinds(std::string_view program) {
  std::vector<std::string> kinds;
  Scanner scanner(program, LineEnds::Unicode);
  scanner.skip_while(is_space);
  while (scanner.sees("//") || scanner.sees("#")) {
    const Position start = scanner.position();
    scanner.skip_to_line_end();
    const std::string_view comment = scanner.text_since(start);
    if (comment.starts_with(kLabel)) append_kinds(comment.substr(kLabel.size()), kinds);
    scanner.skip_while(is_space);
  }
  return kinds;
}

std::vector<std::string> marked_kinds(std::string_view program) {
  std::vector<std::string> kinds;
  for (const std::string_view kind : kMarkedKinds) {
    const std::string mark = fmt::format("  // no {} failure", kind);
    if (program.find(mark) != std::string_view::npos) kinds.emplace_back(kind);
  }
  return kinds;
}

}  // namespace

std::vector<std::string> omitted_kinds(std::string_view program) {
  return program.starts_with(kUnlistedOpening) ? marked_kinds(program) : listed_kinds(program);
}

}  // namespace certcheck::w
