#include "analyzer/frontend/c/token.hpp"

namespace polycert::c {

namespace {

bool ends_a_line(std::string_view blanks) {
  bool is_escaped = false;
  for (const char c : blanks) {
    if (c == '\n' && !is_escaped) return true;
    if (c == '\n' || c == '\\') is_escaped = c == '\\';
  }
  return false;
}

}  // namespace

void mark_directives(std::string_view text, std::vector<Token>& tokens) {
  std::optional<std::size_t> directive;
  std::size_t end = 0;
  for (Token& token : tokens) {
    if (ends_a_line(text.substr(end, token.offset - end))) directive.reset();
    if (!directive && !token.is_comment && token.word() == "#") directive = token.offset;
    token.directive = directive;
    end = token.offset + token.text.size();
  }
}

}  // namespace polycert::c
