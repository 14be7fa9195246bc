// The tokens of SMT-LIB.
#pragma once

#include "lexer.hpp"

namespace certcheck {

// A token's kind is its text, except for "" at the end of the file and "|" for a symbol between
// bars, which is never a reserved word or a number.
class SmtLexer {
 public:
  explicit SmtLexer(const Source& source) : source_(source), scanner_(source.text) { take(); }
  const Token& peek() const { return token_; }
  bool accept(string_view kind) { return token_.kind == kind && take().kind == kind; }
  void expect(string_view kind) {
    if (accept(kind)) return;
    source_.require(!token_.kind.empty(), token_.at, "expected '{}' but the file ends", kind);
    source_.refuse(token_.at, format("expected '{}' but found '{}'", kind, token_.text));
  }

  bool sees_number() const {
    const string_view digits = token_.kind.substr(token_.kind.starts_with('-'));
    return !digits.empty() && std::ranges::all_of(digits, is_digit);
  }
  // 1, -1 or (- 1).
  Integer integer() {
    const bool negated = accept("(");
    if (negated) expect("-");
    source_.require(sees_number(), token_.at, "expected an integer");
    const Integer value(token_.text, source_, token_.at);
    take();
    if (negated) expect(")");
    return negated ? value * -1 : value;
  }

  Token name() {
    const auto& [kind, text, at] = token_;
    source_.require(!kind.empty(), at, "the file ends too early");
    source_.require(kind != "(" && kind != ")" && !sees_number(), at, "unexpected '{}'", text);
    const auto sort = kind[0] == '#' ? "BitVec" : kind[0] == '"' ? "String" : "Real";
    const bool is_literal = is_one_of(kind[0], U"#\"0123456789");
    source_.require(!is_literal, at, "the sort {} is not supported", sort);
    return take();
  }

  // Skips to the end of the current list, and past it.
  void skip_list() {
    for (size_t open = 1; open > 0; take()) {
      if (token_.kind.empty()) expect(")");
      open += (token_.kind == "(") - (token_.kind == ")");
    }
  }

 protected:
  const Source& source_;

 private:
  static bool is_word_part(int code) {
    if (code >= 0x80) return !is_space(code);
    return code > ' ' && code != '(' && code != ')' && code != ';' && code != '|' && code != '"';
  }

  Token take() {
    scanner_.skip_smtlib_blanks();
    const Position at = scanner_.position();
    const int first = scanner_.peek();
    scanner_.advance();
    if (first == '|' || first == '"') {
      scanner_.skip_while([&](int code) { return code != first; });
      source_.require(scanner_.peek() == first, at, "this quotation never ends");
      scanner_.advance();
    } else if (first != '(' && first != ')' && first != kEnd) {
      source_.require(is_word_part(first), at, "this is a control character, or not UTF-8");
      scanner_.skip_while(is_word_part);
    }
    const string_view text = scanner_.since(at);
    if (first == '|') return std::exchange(token_, {"|", text.substr(1, text.size() - 2), at});
    return std::exchange(token_, {text, text, at});
  }

  Scanner scanner_;
  Token token_;
};

}  // namespace certcheck
