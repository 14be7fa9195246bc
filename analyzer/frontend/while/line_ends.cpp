#include "analyzer/frontend/while/line_ends.hpp"

#include <algorithm>

namespace polycert::w {

namespace {

struct Separator {
  std::string_view bytes;
  const char* name;
};

constexpr Separator separators[] = {
    {"\u0085", "U+0085"}, {"\u2028", "U+2028"}, {"\u2029", "U+2029"}};

const Separator* separator_at(const Cursor& cursor) {
  if (cursor.peek() < 0x80) return nullptr;
  const Separator* found = std::ranges::find_if(
      separators, [&](const Separator& separator) { return cursor.looking_at(separator.bytes); });
  return found == std::end(separators) ? nullptr : found;
}

bool at_line_end(const Cursor& cursor) {
  return cursor.peek() == '\n' || separator_at(cursor) != nullptr;
}

bool at_line_comment(const Cursor& cursor) {
  return cursor.peek() == '#' || cursor.looking_at("//");
}

// A "/*" counts as code, since it can hide the lines below.
bool code_follows(Cursor cursor) {
  while (cursor.peek() != '\n' && is_space(cursor.peek())) cursor.advance();
  return cursor.peek() != '\n' && cursor.peek() != Cursor::end && !at_line_comment(cursor);
}

class CommentScanner {
 public:
  explicit CommentScanner(std::string_view text) : cursor_(text) {}

  std::vector<Message> warnings() {
    while (cursor_.peek() != Cursor::end) {
      if (at_line_comment(cursor_)) {
        line_comment();
      } else if (take("/*")) {
        while (cursor_.peek() != Cursor::end && !take("*/")) advance();
      } else {
        advance();
      }
    }
    return std::move(warnings_);
  }

 private:
  void line_comment() {
    while (cursor_.peek() != Cursor::end && !at_line_end(cursor_)) advance();
    const Separator* separator = separator_at(cursor_);
    if (separator == nullptr || !code_follows(cursor_)) return;
    warnings_.push_back({at_, std::string(separator->name) +
                                  " ends this comment, so what follows is code, though an editor "
                                  "may show it on the same line; write a line break in its place"});
  }

  void advance() {
    at_ = at_line_end(cursor_) ? Position{at_.line + 1, 1} : Position{at_.line, at_.column + 1};
    cursor_.advance();
  }

  bool take(std::string_view ascii) {
    if (!cursor_.take(ascii)) return false;
    at_.column += ascii.size();
    return true;
  }

  Cursor cursor_;
  Position at_{1, 1};  // Unlike the cursor's, it counts the separators as line ends.
  std::vector<Message> warnings_;
};

}  // namespace

std::string with_plain_line_ends(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (Cursor cursor(text); cursor.peek() != Cursor::end;) {
    const bool is_line_end = at_line_end(cursor);
    const std::size_t start = cursor.offset();
    cursor.advance();
    result += is_line_end ? "\n" : cursor.since(start);
  }
  return result;
}

std::vector<Message> hidden_code_warnings(std::string_view text) {
  return CommentScanner(text).warnings();
}

}  // namespace polycert::w
