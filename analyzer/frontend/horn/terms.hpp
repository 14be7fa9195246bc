// S-expressions to sorted terms. It resolves names, numbers the variables that binders introduce,
// and expands `let`, macros and named terms, so that a term that is used twice is shared.
#pragma once

#include <map>
#include <unordered_map>

#include "analyzer/frontend/horn/formula.hpp"
#include "analyzer/frontend/horn/signature.hpp"

namespace polycert::horn {

// Reads the term of one command. Every member throws InputError on bad input.
class TermReader {
 public:
  // Named terms are added to `signature`, and keep `command` alive. `expanded_bytes` counts the
  // text of the macros that the whole script has expanded.
  TermReader(Signature& signature, std::shared_ptr<const Sexpr> command,
             std::size_t& expanded_bytes)
      : signature_(signature), command_(std::move(command)), expanded_bytes_(expanded_bytes) {}

  // The arguments are parts of the command.
  Function read_macro(const Sexpr& parameters, const Sexpr& sort, const Sexpr& body);
  Formula read_assertion(const Sexpr& formula);
  // It may mention the variables of `declare-var`.
  Formula read_rule(const Sexpr& formula);

 private:
  using Binding = std::pair<std::string_view, Term>;
  struct Bound {
    Term value;
    std::size_t level;  // Of its binder, from 1 for the outermost.
  };
  using Scope = std::unordered_map<std::string_view, std::vector<Bound>>;
  struct Expansion {
    std::vector<Term> arguments;  // Held, so that their ids are not reused.
    Term result;
  };

  Term read(const Sexpr& e);
  Term read_leaf(const Sexpr& e);
  Term read_list(const Sexpr& e);
  Term read_let(const Sexpr& e);
  Term read_quantifier(const Sexpr& e);
  Term read_annotated(const Sexpr& e);
  Term read_within(const std::vector<Binding>& bindings, const Sexpr& body);
  std::vector<Binding> fresh_variables(const Sexpr& sorted_names);
  Term fresh_variable(const ExprType& sort);
  Term rule_variable(const Function& variable, const Sexpr& e);
  const Bound* bound_to(std::string_view name) const;
  const Function* find_function(std::string_view name) const;
  const Function& function_named(const Sexpr& name) const;
  Function macro_of(const Sexpr& body, const ExprType& sort) const;
  Term call(const Function& function, const Sexpr& e, std::vector<Term> arguments);
  Term expand(const Function& macro, const Sexpr& e, std::vector<Term> arguments);

  Signature& signature_;
  const std::shared_ptr<const Sexpr> command_;
  std::size_t& expanded_bytes_;
  bool is_rule_ = false;
  const Function* current_macro_ = nullptr;  // The one whose body is being expanded.
  Scope scope_;
  std::size_t level_ = 0;
  // The outermost binder that the term being read has referred to; 0 for `declare-var`.
  std::size_t outermost_use_ = SIZE_MAX;
  std::vector<ExprType> variables_;
  std::vector<Var> free_variables_;
  std::unordered_map<const Function*, Term> rule_variables_;
  std::map<std::vector<const void*>, Expansion> expansions_;
  std::size_t depth_ = 0;
};

}  // namespace polycert::horn
