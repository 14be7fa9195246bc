// Reads the terms of SMT-LIB. Whatever it gives is well-sorted, has `let` and macros expanded, and
// has no free symbol but those that it lists.
#pragma once

#include "trusted/smtlib/sorts.hpp"

namespace certcheck::smtlib {

struct Formula {
  Term term = nullptr;
  std::vector<Term> free;   // The variables of declare-var, in the order of first occurrence.
  std::vector<Term> bound;  // The variables of quantifiers, in the order of the text.
};

class TermReader {
 public:
  TermReader(Lexer& lexer, Terms& terms, Signature& signature, FileKind file)
      : lexer_(lexer), source_(lexer.source()), terms_(terms), signature_(signature), file_(file) {}

  Formula formula();

  // What follows the name in a define-fun, with the closing parenthesis.
  Definition definition(const Token& name);

 private:
  struct Binding {
    Token name;
    Term value;
  };
  using Bindings = std::vector<Binding>;

  // What a name in scope stands for, and how deep its binder is nested.
  struct Local {
    Term value;
    unsigned depth;
  };

  Formula whole_term(Sort sort);
  Term term_of(Sort sort, unsigned depth);
  Term term(unsigned depth);
  Term list(unsigned depth);

  Term constant(const Token& name);
  Term rule_variable(Term variable);
  Term named_term(const Token& name);
  Term application(const Token& name, const std::vector<Term>& args);
  Term expand(const Definition& macro, const std::vector<Term>& args, Position at);
  Term divisible(unsigned depth);
  Term annotated(unsigned depth);
  void give_name(const Definition& named);

  Term let(unsigned depth);
  Term quantifier(const Token& keyword, unsigned depth);
  Bindings sorted_variables();
  void enter_scope(const Bindings& bindings, unsigned depth);
  void leave_scope(const Bindings& bindings);

  Lexer& lexer_;
  const Source& source_;
  Terms& terms_;
  Signature& signature_;
  FileKind file_;
  // For each name that a binder has in scope, its meanings, the innermost last.
  std::unordered_map<std::string_view, std::vector<Local>> scope_;
  // The least depth of a binder whose name was used, since the innermost open `!` began.
  unsigned outermost_use_ = 0;
  Formula current_;
};

}  // namespace certcheck::smtlib
