#include "trusted/smtlib/term_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "trusted/base/limits.hpp"
#include "trusted/smtlib/operators.hpp"

namespace certcheck::smtlib {

Formula TermReader::formula() { return whole_term(Sort::Bool); }

Definition TermReader::definition(const Token& name) {
  const Bindings parameters = sorted_variables();
  const Sort sort = read_sort(lexer_, signature_, file_);
  enter_scope(parameters, 0);
  const Formula body = whole_term(sort);
  leave_scope(parameters);
  lexer_.close();
  if (!body.free.empty()) {
    source_.refuse(name.at,
                   fmt::format("a define-fun may not mention '{}', a variable of declare-var",
                               body.free[0]->text));
  }
  Definition result{name, {}, body.term, body.bound};
  for (const Binding& parameter : parameters) result.parameters.push_back(parameter.value);
  return result;
}

Formula TermReader::whole_term(Sort sort) {
  current_ = Formula();
  current_.term = term_of(sort, 0);
  return std::move(current_);
}

Term TermReader::term_of(Sort sort, unsigned depth) {
  const Position at = lexer_.peek().at;
  const Term result = term(depth);
  if (result->sort != sort) source_.refuse(at, "this term has the wrong sort");
  return result;
}

Term TermReader::term(unsigned depth) {
  if (lexer_.sees(TokenKind::Integer)) return terms_.number(lexer_.integer());
  if (!lexer_.sees(TokenKind::Open)) return constant(lexer_.symbol());

  const Position at = lexer_.peek().at;
  if (depth >= limits::kTermNesting) {
    source_.refuse(at, fmt::format("the nesting is past the limit of {}", limits::kTermNesting));
  }
  lexer_.open();
  const Term result = list(depth + 1);
  if (result->height > limits::kTermHeight) {
    source_.refuse(at,
                   fmt::format("the term's height is past the limit of {}", limits::kTermHeight));
  }
  if (result->text.empty()) {
    const size_t length = lexer_.peek().at.offset + 1 - at.offset;
    terms_.set_text(result, std::string_view(source_.text).substr(at.offset, length));
  }
  lexer_.close();
  return result;
}

// What stands between a term's parentheses.
Term TermReader::list(unsigned depth) {
  if (lexer_.sees(TokenKind::Open)) return divisible(depth);
  const Token head = lexer_.symbol();
  if (head.is_word("!")) return annotated(depth);
  if (head.is_word("let")) return let(depth);
  if (head.is_word("forall") || head.is_word("exists")) return quantifier(head, depth);
  if (scope_.contains(head.text) && !is_operator(head.text) && file_ == FileKind::Problem) {
    source_.refuse(head.at, fmt::format("'{}' is a variable here, not a function", head.text));
  }
  std::vector<Term> args;
  while (!lexer_.sees_close()) args.push_back(term(depth));
  return application(head, args);
}

Term TermReader::constant(const Token& name) {
  const auto in_scope = scope_.find(name.text);
  if (in_scope != scope_.end()) {
    const Local& local = in_scope->second.back();
    outermost_use_ = std::min(outermost_use_, local.depth);
    return local.value;
  }
  if (name.text == "true") return terms_.truth();
  if (name.text == "false") return terms_.falsity();

  const Function* function = signature_.functions.find(name.text);
  if (function == nullptr) return named_term(name);
  if (function->kind == FunctionKind::Variable) return rule_variable(function->definition.body);
  return application(name, {});
}

Term TermReader::rule_variable(Term variable) {
  outermost_use_ = 0;
  std::vector<Term>& free = current_.free;
  if (std::find(free.begin(), free.end(), variable) == free.end()) free.push_back(variable);
  return variable;
}

Term TermReader::named_term(const Token& name) {
  const Definition* named = signature_.named_terms.find(name.text);
  if (named == nullptr) source_.refuse(name.at, fmt::format("unknown symbol '{}'", name.text));
  if (signature_.repeated_names.find(name.text) != nullptr) {
    source_.refuse(name.at, fmt::format("'{}' names more than one term", name.text));
  }
  if (named->body == nullptr) {
    source_.refuse(name.at, fmt::format("'{}' names a term that is not closed", name.text));
  }
  return expand(*named, {}, name.at);
}

Term TermReader::application(const Token& name, const std::vector<Term>& args) {
  if (name.is_reserved_word()) {
    source_.refuse(name.at, fmt::format("'{}' cannot stand here", name.text));
  }
  const Function* function = signature_.functions.find(name.text);
  Term result = nullptr;
  if (function == nullptr) {
    result = apply_operator(terms_, name.text, args);
  } else if (function->kind != FunctionKind::Variable && function->definition.takes(args)) {
    result = expand(function->definition, args, name.at);
  }
  if (result == nullptr) {
    source_.refuse(name.at,
                   fmt::format("'{}' is no function, or takes other arguments", name.text));
  }
  return result;
}

Term TermReader::expand(const Definition& macro, const std::vector<Term>& args, Position at) {
  if (terms_.size() > limits::kMacroTerms + source_.text.size()) {
    source_.refuse(at, fmt::format("macros are past the limit of {} terms", limits::kMacroTerms));
  }
  const Expansion expansion = macro.expand(args, terms_);
  current_.bound.insert(current_.bound.end(), expansion.bound.begin(), expansion.bound.end());
  return expansion.term;
}

// (_ divisible n) t
Term TermReader::divisible(unsigned depth) {
  lexer_.open();
  lexer_.word("_");
  const Token name = lexer_.symbol();
  if (name.text != "divisible") {
    source_.refuse(name.at, fmt::format("the operator '{}' is not supported", name.text));
  }
  const Position at = lexer_.peek().at;
  const Integer divisor = lexer_.sees(TokenKind::Integer) ? lexer_.integer() : 0;
  if (divisor <= 0) source_.refuse(at, "'divisible' needs a positive numeral");
  lexer_.close();
  const Term dividend = term_of(Sort::Int, depth);
  const Term remainder = terms_.make(Op::Mod, {dividend, terms_.number(divisor)});
  return terms_.make(Op::Equal, {remainder, terms_.zero()});
}

// Attributes do not change a term's meaning. The term is closed if it uses only names that are
// bound deeper than the `!`.
Term TermReader::annotated(unsigned depth) {
  const unsigned earlier_use = outermost_use_;
  const size_t earlier_bound = current_.bound.size();
  outermost_use_ = depth + 1;
  const Term result = term(depth);
  const bool is_closed = outermost_use_ > depth;
  outermost_use_ = std::min(outermost_use_, earlier_use);

  if (!lexer_.peek().is_keyword()) return result;
  while (!lexer_.sees_close()) {
    const bool is_name = lexer_.peek().is_word(":named") && file_ == FileKind::Problem;
    lexer_.skip_expression();
    if (!is_name) continue;
    give_name({.name = lexer_.symbol(),
               .body = is_closed ? result : nullptr,
               .bound = {current_.bound.begin() + earlier_bound, current_.bound.end()}});
  }
  return result;
}

void TermReader::give_name(const Definition& named) {
  const Token& name = named.name;
  if (signature_.named_terms.find(name.text) == nullptr) {
    signature_.named_terms.add(name.text, named);
  } else if (signature_.repeated_names.find(name.text) == nullptr) {
    signature_.repeated_names.add(name.text, name.at);
  }
}

// The bindings are parallel: none is in scope until all have been read.
Term TermReader::let(unsigned depth) {
  Bindings bindings;
  lexer_.open();
  while (!lexer_.sees_close()) {
    lexer_.open();
    const Token name = lexer_.symbol();
    bindings.push_back({name, term(depth)});
    lexer_.close();
  }
  lexer_.close();
  enter_scope(bindings, depth);
  const Term body = term(depth);
  leave_scope(bindings);
  return body;
}

Term TermReader::quantifier(const Token& keyword, unsigned depth) {
  const Bindings variables = sorted_variables();
  std::vector<Term> args;
  for (const Binding& variable : variables) {
    args.push_back(variable.value);
    current_.bound.push_back(variable.value);
  }
  enter_scope(variables, depth);
  const Term body = term_of(Sort::Bool, depth);
  leave_scope(variables);

  if (variables.empty()) return body;
  if (keyword.is_word("forall")) {
    args.push_back(body);
    return terms_.make(Op::Forall, args);
  }
  args.push_back(terms_.make(Op::Not, {body}));
  return terms_.make(Op::Not, {terms_.make(Op::Forall, args)});
}

// A list of (name sort), with a new symbol for each.
TermReader::Bindings TermReader::sorted_variables() {
  Bindings variables;
  lexer_.open();
  while (!lexer_.sees_close()) {
    lexer_.open();
    const Token name = lexer_.symbol();
    const Sort sort = read_sort(lexer_, signature_, file_);
    variables.push_back({name, terms_.symbol(name.text, sort)});
    lexer_.close();
  }
  lexer_.close();
  return variables;
}

void TermReader::enter_scope(const Bindings& bindings, unsigned depth) {
  std::unordered_set<std::string_view> seen;
  for (const auto& [name, value] : bindings) {
    const bool is_new = seen.insert(name.text).second;
    if (!is_new) source_.refuse(name.at, fmt::format("'{}' is repeated", name.text));
    scope_[name.text].push_back({value, depth});
  }
}

void TermReader::leave_scope(const Bindings& bindings) {
  for (const Binding& binding : bindings) {
    std::vector<Local>& meanings = scope_.at(binding.name.text);
    meanings.pop_back();
    if (meanings.empty()) scope_.erase(binding.name.text);
  }
}

}  // namespace certcheck::smtlib
