// A reader of SMT-LIB text: tokens, sorts, well-sorted terms and definitions.
#pragma once

#include "term.hpp"

namespace certcheck {

// A macro. Its body mentions no symbol but its parameters and, in Horn clauses, predicates.
struct Definition {
  string_view name;
  Position at;
  vector<Term> parameters;
  Term body = nullptr;

  Term apply(const vector<Term>& arguments, Terms& terms) const;
};

class SmtReader {
 public:
  // A Word is a symbol, keyword or other literal. A symbol between bars is never a reserved word.
  enum class Kind { Open, Close, Number, Word, Quoted, End };
  struct Token {
    Kind kind = Kind::End;
    string_view text;
    Position at;
  };

  SmtReader(const Source& source, Terms& terms, bool allows_arrays);
  const Token& peek() const { return token_; }
  Token take();
  // Takes this parenthesis or word if it comes next.
  bool accept(string_view text) {
    return token_.kind != Kind::Quoted && token_.text == text && (take(), true);
  }
  void expect(string_view text) { require(accept(text), token_.at, "expected '{}'", text); }
  void require(bool holds, Position at, string_view message, string_view detail = "") const {
    if (!holds) source_.refuse(at, format(fmt::runtime(message), abridged(detail)));
  }
  Token name();
  Integer integer();
  Sort sort();
  Term term(int depth = 0);
  // What follows `define-fun`, with the closing parenthesis.
  Definition definition();
  // Skips to the end of the current list, and past it.
  void skip_list();

  // What terms may apply, besides the operators of SMT-LIB.
  std::unordered_map<string_view, Definition> functions;

 private:
  Term binder(string_view keyword, int depth);
  vector<Term> bind(bool is_let, int depth, vector<string_view>& names);
  Term application(const Token& head, const vector<Term>& args);

  const Source& source_;
  Terms& terms_;
  bool allows_arrays_;
  Scanner scanner_;
  Token token_;
  std::unordered_map<string_view, vector<Term>> scope_;
};

}  // namespace certcheck
