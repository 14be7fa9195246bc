#include "analyzer/frontend/c/annotations.hpp"

#include <algorithm>
#include <cctype>
#include <functional>
#include <set>

namespace polycert::c {

namespace {

// An "@" comment that starts with another word belongs to another tool, such as Doxygen.
constexpr std::string_view acsl_words[] = {
    "admit", "assert",    "assigns", "assume",    "assumes",  "axiomatic", "behavior",
    "check", "decreases", "ensures", "exits",     "ghost",    "global",    "invariant",
    "lemma", "logic",     "loop",    "predicate", "requires", "terminates"};

bool is_word_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

bool is_annotation(const Token& token) {
  if (!token.is_comment || token.text.size() < 3 || token.text[2] != '@') return false;
  constexpr const char* blanks = "@ \t\r\n";
  std::size_t start = token.text.find_first_not_of(blanks, 2);
  while (start != std::string::npos && token.text.compare(start, 2, "//") == 0) {
    start = token.text.find_first_not_of(blanks, token.text.find('\n', start));
  }
  if (start == std::string::npos) return false;
  const auto first = token.text.begin() + start;
  const std::string_view word(first, std::find_if_not(first, token.text.end(), is_word_character));
  return std::ranges::count(acsl_words, word) > 0;
}

// The offsets at which a `#define assert(e, …) …` of the file's own evaluates `e`.
std::set<std::size_t> asserted_arguments(std::vector<Token> tokens) {
  std::erase_if(tokens, [](const Token& token) { return token.is_comment; });
  std::set<std::size_t> offsets;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const auto word = [&](std::size_t n) {
      const bool is_inside = i + n < tokens.size() && tokens[i + n].directive == tokens[i].offset;
      return is_inside ? tokens[i + n].word() : "";
    };
    if (word(1) != "define" || !is_assertion_name(word(2)) || word(3) != "(") continue;
    const std::string_view argument = word(4) == "..." ? "__VA_ARGS__" : word(4);
    for (std::size_t n = 5; argument != ")" && !word(n).empty(); ++n) {
      const bool is_text = word(n - 1) == "#" || word(n - 1) == "##" || word(n + 1) == "##";
      if (word(n) == argument && !is_text) offsets.insert(tokens[i + n].offset);
    }
  }
  return offsets;
}

}  // namespace

bool is_assertion_name(std::string_view name) {
  return name == "assert" || name == "__VERIFIER_assert";
}

AnnotatedText::AnnotatedText(std::string original, const std::vector<Token>& tokens)
    : original_(std::move(original)) {
  const std::set<std::size_t> asserted = asserted_arguments(tokens);
  const auto is_code = std::mem_fn(&Token::is_code);
  for (auto token = tokens.begin(); token != tokens.end(); ++token) {
    if (asserted.contains(token->offset)) check_in_place(*token);
    if (!is_annotation(*token)) continue;
    const auto before = std::find_if(std::reverse_iterator(token), tokens.rend(), is_code);
    const auto after = std::find_if(token, tokens.end(), is_code);
    const std::string_view previous = before == tokens.rend() ? "" : before->word();
    const std::string_view next = after == tokens.end() ? "}" : after->word();
    if (next == "else") {
      throw BadAnnotation{
          token->offset,
          "an annotation cannot stand before 'else'; put it inside a branch's braces"};
    }
    rewrite(*token, next != "}" && (previous == ")" || previous == "else" || previous == "do"));
  }
  copy_to(original_.size());
}

std::size_t AnnotatedText::original_offset(std::size_t rewritten_offset) const {
  const Anchor& anchor =
      *(std::ranges::upper_bound(anchors_, rewritten_offset, {}, &Anchor::rewritten) - 1);
  return std::min(anchor.original + rewritten_offset - anchor.rewritten, original_.size());
}

// Whatever the macro does with a false argument, the run has failed by then.
void AnnotatedText::check_in_place(const Token& argument) {
  copy_to(argument.offset);
  replace(0, std::string(" ") + macro_check_function + "(!!(");
  copy_to(argument.offset + argument.text.size());
  replace(0, "))");
}

// As the body of an `if`, a plain call would push the real body out, so there it is a prefix.
void AnnotatedText::rewrite(const Token& comment, bool is_body) {
  if (comment.directive) {
    throw BadAnnotation{comment.offset,
                        "an annotation in a preprocessor directive is not supported"};
  }
  const std::size_t closer = comment.text[1] == '*' ? 2 : 0;
  const std::size_t end = comment.offset + comment.text.size() - closer;
  copy_to(comment.offset);
  replace(2, " ");
  for (skip_blanks(end); read_ < end; skip_blanks(end)) {
    if (word() != "assert") {
      throw BadAnnotation{read_, "the annotation '" + word() + "' is not supported, only 'assert'"};
    }
    if (is_body) replace(0, "if (");
    replace(word().size(), annotation_function + std::string("(!!("));
    write_condition(end);
    replace(1, is_body ? ")), 0) {} else " : "));");
  }
  replace(closer, " ");
}

void AnnotatedText::write_condition(std::size_t end) {
  const std::size_t start = read_;
  for (skip_blanks(end); read_ < end && original_[read_] != ';'; skip_blanks(end)) {
    const char next = original_[read_];
    if (next == '\'' || next == '"') {
      std::size_t last = read_ + 1;
      while (last < end && original_[last] != next) last += original_[last] == '\\' ? 2 : 1;
      copy_to(std::min(last + 1, end));
    } else if (word() == "\\true" || word() == "\\false") {
      replace(word().size(), word() == "\\true" ? " 1 " : " 0 ");
    } else if (next == '\\' || original_.compare(read_, 3, "==>") == 0) {
      throw BadAnnotation{read_, "'" + (next == '\\' ? word() : "==>") +
                                     "' is not supported: an annotation holds a C expression"};
    } else {
      copy_to(read_ + 1);
    }
  }
  if (read_ == end) throw BadAnnotation{start, "expected ';' at the end of this annotation"};
}

void AnnotatedText::skip_blanks(std::size_t end) {
  while (read_ < end) {
    if (original_[read_] == '@') {
      replace(1, " ");
    } else if (read_ + 1 < end && original_.compare(read_, 2, "//") == 0) {
      replace(std::min(original_.find('\n', read_), end) - read_, " ");
    } else if (std::isspace(static_cast<unsigned char>(original_[read_])) != 0) {
      copy_to(read_ + 1);
    } else {
      return;
    }
  }
}

// The next character, and the letters that follow it.
std::string AnnotatedText::word() const {
  const auto first = original_.begin() + read_;
  return {first, std::find_if_not(first + 1, original_.end(), is_word_character)};
}

void AnnotatedText::copy_to(std::size_t end) {
  rewritten_.append(original_, read_, end - read_);
  read_ = end;
}

void AnnotatedText::replace(std::size_t length, const std::string& text) {
  rewritten_ += text;
  read_ += length;
  anchors_.push_back({rewritten_.size(), read_});
}

}  // namespace polycert::c
