// S-expressions to sorted terms: names, binders and macros.
#pragma once

#include <map>
#include <unordered_map>

#include "analyzer/frontend/horn/formula.hpp"
#include "analyzer/frontend/horn/sexpr.hpp"

namespace polycert::horn {

// Every member throws InputError on bad input.
class TermReader {
 public:
  void declare(const Sexpr& name, std::vector<Sort> parameters, PredicateId predicate);
  // `command` is a define-fun of the right length.
  void define(Sexpr command);

  struct Assertion {
    Term formula;
    std::vector<Sort> variables;  // In the order of their binders.
  };
  Assertion read_assertion(const Sexpr& formula);

 private:
  struct Function {
    std::vector<Sort> parameters;
    std::optional<PredicateId> predicate;
    Sexpr definition;  // Of a macro.
  };
  using Binding = std::pair<std::string_view, Term>;
  using Scope = std::unordered_map<std::string_view, std::vector<Term>>;
  struct Expansion {
    std::vector<Term> arguments;  // Held, so that their ids stay theirs.
    Term result;
  };

  void add_function(const Sexpr& name, Function function);
  Term read(const Sexpr& e);
  Term read_leaf(const Sexpr& e);
  Term read_list(const Sexpr& e);
  Term read_let(const Sexpr& e);
  Term read_quantifier(const Sexpr& e);
  Term read_within(const std::vector<Binding>& bindings, const Sexpr& body);
  std::vector<Binding> fresh_variables(const Sexpr& sorted_names);
  const Function& function_named(const Sexpr& name) const;
  Term call(const Function& function, const Sexpr& e, std::vector<Term> arguments);
  Term expand(const Function& macro, const Sexpr& e, std::vector<Term> arguments);

  std::unordered_map<std::string_view, Function> functions_;
  Scope scope_;
  std::vector<Sort> variables_;
  std::map<std::vector<const void*>, Expansion> expansions_;
  std::size_t depth_ = 0;
  std::size_t expanded_bytes_ = 0;
};

}  // namespace polycert::horn
