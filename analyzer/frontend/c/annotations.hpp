// Assertions that Clang would not show, rewritten as calls: `//@ assert …;` comments, and the
// argument of an `assert` macro that a file defines for itself.
#pragma once

#include "analyzer/frontend/c/token.hpp"

namespace polycert::c {

// The function that a rewritten annotation calls.
constexpr const char* annotation_function = "__polycert_assert";
// The function through which a macro's argument passes.
constexpr const char* macro_check_function = "__polycert_check";

// `assert` and its kin, whoever defines them.
bool is_assertion_name(std::string_view name);

struct BadAnnotation {
  std::size_t offset;
  std::string message;
};

// A file's text with its annotations rewritten. Every line keeps its number.
class AnnotatedText {
 public:
  // `tokens` are those of `original` that no `#if` leaves out. Throws BadAnnotation.
  AnnotatedText(std::string original, const std::vector<Token>& tokens);

  const std::string& original() const { return original_; }
  const std::string& rewritten() const { return rewritten_; }
  std::size_t original_offset(std::size_t rewritten_offset) const;

 private:
  struct Anchor {
    std::size_t rewritten;
    std::size_t original;
  };

  void check_in_place(const Token& argument);
  void rewrite(const Token& comment, bool is_body);
  void write_condition(std::size_t end);
  void skip_blanks(std::size_t end);
  std::string word() const;
  void copy_to(std::size_t end);
  void replace(std::size_t length, const std::string& text);

  std::string original_;
  std::string rewritten_;
  std::size_t read_ = 0;
  std::vector<Anchor> anchors_{{0, 0}};
};

}  // namespace polycert::c
