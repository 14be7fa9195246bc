#include "analyzer/cli/earlier_output.hpp"

#include <algorithm>
#include <string>

#include "analyzer/cli/record.hpp"
#include "analyzer/report/c_harness.hpp"

namespace polycert {

namespace {

constexpr std::string_view digits = "0123456789";

// Matches a text from its start. Each method steps over what it names, and says if that was there.
class Layout {
 public:
  explicit Layout(std::string_view text) : rest_(text) {}

  bool is_done() const { return rest_.empty(); }
  bool text(std::string_view expected) {
    return rest_.starts_with(expected) && skip(expected.size());
  }
  bool some_of(std::string_view characters) { return skip(rest_.find_first_not_of(characters)); }
  bool through(char last) {
    const std::size_t at = rest_.find(last);
    return at != std::string_view::npos && skip(at + 1);
  }
  bool symbol() { return text("|") ? through('|') : skip(rest_.find_first_of(" ()\n")); }
  bool sort() { return text("Int") || text("Bool") || text("(Array Int Int)"); }
  // Up to the parenthesis that closes the enclosing list. No comment is written inside a term.
  bool terms() {
    for (int depth = 0; !is_done() && rest_[0] != ';';) {
      if (rest_[0] == ')' && depth == 0) return true;
      if (text("|")) {
        through('|');
        continue;
      }
      if (rest_[0] == '(') ++depth;
      if (rest_[0] == ')') --depth;
      skip(1);
    }
    return false;
  }

 private:
  bool skip(std::size_t count) {
    count = std::min(count, rest_.size());
    rest_.remove_prefix(count);
    return count > 0;
  }

  std::string_view rest_;
};

// A program's invariant has a caption, and a predicate has numbered parameters.
bool definition(Layout& layout) {
  const bool has_caption = layout.text("; line ");
  if (has_caption && !(layout.some_of(digits) && layout.text(": ") && layout.through('\n'))) {
    return false;
  }
  if (!layout.text("(define-fun ") || !layout.symbol() || !layout.text(" (")) return false;
  for (int number = 1; layout.text(number == 1 ? "(" : " ("); ++number) {
    const bool is_named = has_caption ? layout.symbol() : layout.text("x" + std::to_string(number));
    if (!is_named || !layout.text(" ") || !layout.sort() || !layout.text(")")) return false;
  }
  return layout.text(") Bool\n  ") && layout.terms() && layout.text(")\n");
}

bool counterexample(Layout& layout) {
  while (layout.text(" ") || layout.text("\n  ")) {
    layout.text("-");
    if (!layout.some_of(digits)) return false;
  }
  return layout.text(")\n");
}

bool derivation(Layout& layout) {
  while (layout.text("\n(step ")) {
    if (!layout.terms() || !layout.text(")")) return false;
  }
  return layout.text(")\n");
}

// Its variables are v0, v1, ..., with underscores where a predicate's name is in the way.
bool clause(Layout& layout) {
  do {
    if (!layout.text("(v")) return false;
    layout.some_of("_");
    if (!layout.some_of(digits) || !layout.text(" ") || !layout.sort() || !layout.text(")")) {
      return false;
    }
  } while (layout.text(" "));
  return layout.text(")\n  (=> ") && layout.terms() && layout.text(")))\n");
}

}  // namespace

bool is_written_certificate(std::string_view text) {
  Layout layout(text);
  if (!layout.text("(set-info :certificate-version 1)\n")) return false;
  if (layout.text("(counterexample")) return counterexample(layout) && layout.is_done();
  if (layout.text("(derivation")) return derivation(layout) && layout.is_done();
  if (layout.text("(execution)\n") || layout.text("(exhaustion)\n")) return layout.is_done();
  while (!layout.is_done()) {
    if (!definition(layout)) return false;
  }
  return true;
}

bool is_written_clauses(std::string_view text) {
  Layout layout(text);
  while (layout.text("; ")) {
    if (!layout.symbol() || !layout.text(" holds of:") || !layout.through('\n')) return false;
  }
  if (!layout.text("(set-logic HORN)\n")) return false;
  while (layout.text("(declare-fun ")) {
    if (!layout.terms() || !layout.text(")\n")) return false;
  }
  bool has_clause = false;
  while (layout.text("(assert (forall (")) {
    if (!clause(layout)) return false;
    has_clause = true;
  }
  return has_clause && layout.text("(check-sat)\n(exit)\n") && layout.is_done();
}

bool is_written_graph(std::string_view text) {
  return text.starts_with(
      "digraph {\n"
      "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=monospace];\n"
      "  edge [fontname=monospace];\n");
}

bool is_written_harness(std::string_view text) { return is_harness(text); }

bool is_written_lowering(std::string_view text) {
  Layout layout(text);
  return layout.text(record_opening) ||
         (layout.text("// Lowered from C, starting at ") && layout.symbol() &&
          layout.text("(). The lowering is trusted: a certificate speaks of this file.\n"));
}

}  // namespace polycert
