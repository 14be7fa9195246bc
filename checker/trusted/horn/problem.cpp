#include "trusted/horn/problem.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "trusted/base/limits.hpp"
#include "trusted/base/text.hpp"
#include "trusted/horn/assertion_stack.hpp"
#include "trusted/smtlib/operators.hpp"
#include "trusted/smtlib/term_reader.hpp"

namespace certcheck::horn {

namespace {

using smtlib::Definition;
using smtlib::FileKind;
using smtlib::Formula;
using smtlib::Function;
using smtlib::FunctionKind;
using smtlib::Token;
using smtlib::TokenKind;

enum class Dialect { Undecided, Assertions, Rules };

constexpr std::string_view kCommandsWithoutEffect[] = {
    "set-logic", "set-info",   "echo",      "get-assertions",        "get-assignment", "get-info",
    "get-model", "get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core", "get-value"};

bool has_no_effect(std::string_view command) {
  return std::ranges::count(kCommandsWithoutEffect, command) > 0;
}

// Z3 ignores case in an option's name, and takes `_` for `-`.
bool is_global_declarations(std::string_view option) {
  std::string name = lowercase(option);
  std::ranges::replace(name, '_', '-');
  return name == ":global-declarations" || name == ":global-decls";
}

// Not every solver has `abs`, so people define their own.
bool is_built_in(std::string_view name) {
  return name == "true" || name == "false" || (smtlib::is_operator(name) && name != "abs");
}

class ProblemReader {
 public:
  ProblemReader(const Source& source, Terms& terms)
      : source_(source),
        terms_(terms),
        lexer_(source),
        term_reader_(lexer_, terms, stack_.signature, FileKind::Problem) {}

  Problem read() {
    while (!lexer_.sees(TokenKind::End)) {
      command_at_ = lexer_.peek().at;
      lexer_.open();
      const Token name = lexer_.symbol();
      if (name.kind != TokenKind::Word) {
        refuse(fmt::format("|{}| is a symbol, not a command", name.text));
      }
      if (name.text == "exit") {
        if (!lexer_.sees_close()) refuse("expected (exit)");
        break;
      }
      command(name.text);
    }
    if (problem_) return std::move(*problem_);
    if (dialect_ == Dialect::Rules) source_.refuse(lexer_.peek().at, "the rules have no query");
    return problem_in_force();
  }

 private:
  void command(std::string_view name) {
    if (has_no_effect(name)) {
      lexer_.skip_rest_of_list();
    } else if (name == "set-option") {
      set_option();
    } else if (name == "push") {
      stack_.push(levels());
    } else if (name == "pop") {
      pop();
    } else if (problem_) {
      refuse_after_the_question(name);
    } else {
      problem_command(name);
    }
  }

  // The commands that may not follow the check-sat or query.
  void problem_command(std::string_view name) {
    if (name == "assert") {
      assertion();
    } else if (name == "check-sat") {
      check_sat();
    } else if (name == "rule") {
      rule();
    } else if (name == "query") {
      query();
    } else if (name == "declare-fun") {
      declare_fun();
    } else if (name == "declare-const") {
      declare_const();
    } else if (name == "declare-rel") {
      declare_rel();
    } else if (name == "declare-var") {
      declare_var();
    } else if (name == "define-fun") {
      introduce(FunctionKind::Macro, term_reader_.definition(lexer_.symbol()));
    } else if (name == "define-sort") {
      smtlib::read_sort_definition(lexer_, stack_.signature);
    } else if (name == "declare-sort" || name.starts_with("declare-datatype")) {
      refuse_new_sort();
    } else {
      refuse(fmt::format("the command '{}' is not supported", name));
    }
  }

  // Scopes.

  void set_option() {
    if (is_global_declarations(lexer_.peek().text)) {
      lexer_.take();
      if (!lexer_.peek().is_symbol("false")) has_global_declarations_ = true;
    }
    lexer_.skip_rest_of_list();
  }

  // The rest of a push or pop.
  size_t levels() {
    Integer count = 1;
    const Position at = lexer_.peek().at;
    if (lexer_.sees(TokenKind::Integer)) count = lexer_.integer();
    if (count < 0 || Integer(limits::kPushedLevels) < count) {
      source_.refuse(
          at, fmt::format("the number of levels must be from 0 to {}", limits::kPushedLevels));
    }
    lexer_.close();
    return count.to_size();
  }

  void pop() {
    const size_t count = levels();
    if (count > stack_.depth()) refuse("'pop' takes more levels than were pushed");
    if (has_global_declarations_ && !problem_) {
      refuse("'pop' is not supported under :global-declarations");
    }
    const size_t clauses_before = stack_.assertions.size();
    stack_.pop(count);
    if (dialect_ == Dialect::Rules && !problem_ && stack_.assertions.size() < clauses_before) {
      refuse("this 'pop' would withdraw a rule, but Z3 keeps a rule in force after 'pop'");
    }
  }

  // Declarations.

  Sort sort() { return smtlib::read_sort(lexer_, stack_.signature, FileKind::Problem); }

  // A list of sorts, with a new symbol for each.
  std::vector<Term> parameters() {
    std::vector<Term> symbols;
    lexer_.open();
    while (!lexer_.sees_close()) symbols.push_back(terms_.symbol("", sort()));
    lexer_.close();
    return symbols;
  }

  void predicate_result(const Token& name) {
    const Sort result = sort();
    if (result != Sort::Bool) source_.refuse(name.at, "only predicates can be declared, not Int");
  }

  void declare_fun() {
    const Token name = lexer_.symbol();
    const std::vector<Term> symbols = parameters();
    predicate_result(name);
    lexer_.close();
    introduce_predicate(name, symbols);
  }

  void declare_const() {
    const Token name = lexer_.symbol();
    predicate_result(name);
    lexer_.close();
    introduce_predicate(name, {});
  }

  void declare_rel() {
    const Token name = lexer_.symbol();
    const std::vector<Term> symbols = parameters();
    lexer_.close();
    relations_.insert(introduce_predicate(name, symbols));
  }

  void declare_var() {
    const Token name = lexer_.symbol();
    const Term variable = terms_.symbol(name.text, sort());
    lexer_.close();
    introduce(FunctionKind::Variable, {name, {}, variable});
  }

  Term introduce_predicate(const Token& name, const std::vector<Term>& symbols) {
    const Term predicate = terms_.predicate(name.text);
    std::vector<Term> args = {predicate};
    args.insert(args.end(), symbols.begin(), symbols.end());
    introduce(FunctionKind::Predicate, {name, symbols, terms_.make(Op::Apply, args)});
    return predicate;
  }

  void introduce(FunctionKind kind, const Definition& definition) {
    const Token& name = definition.name;
    if (name.is_reserved_word()) {
      source_.refuse(name.at, fmt::format("'{0}' is a reserved word; write |{0}|", name.text));
    }
    if (is_built_in(name.text)) source_.refuse(name.at, fmt::format("'{}' is built in", name.text));
    if (stack_.signature.functions.find(name.text) != nullptr) {
      source_.refuse(name.at, fmt::format("'{}' is declared twice", name.text));
    }
    stack_.signature.functions.add(name.text, {kind, definition});
  }

  // Clauses.

  // Z3 takes an `assert` beside rules as a background axiom, and its check-sat ignores the rules.
  void require_dialect(Dialect dialect) {
    if (dialect_ != Dialect::Undecided && dialect_ != dialect) {
      refuse("'assert' and 'check-sat' cannot be mixed with 'rule' and 'query'");
    }
    dialect_ = dialect;
  }

  void add_clause(const Formula& formula) {
    std::vector<Term> variables = formula.free;
    variables.insert(variables.end(), formula.bound.begin(), formula.bound.end());
    const Clause written{command_at_, std::move(variables), formula.term};
    stack_.assertions.push_back(to_horn_clause(written, source_, terms_));
  }

  // To Z3, what declare-fun declares is an unknown of the rules, not something that they derive.
  void require_relations(const Formula& formula) const {
    for (const Term part : parts(formula.term)) {
      if (part->op != Op::Predicate || relations_.contains(part)) continue;
      refuse(fmt::format("'{}' is not a relation; declare it with 'declare-rel'", part->text));
    }
  }

  void assertion() {
    require_dialect(Dialect::Assertions);
    const Formula formula = term_reader_.formula();
    if (!formula.free.empty()) {
      refuse(fmt::format("an assert may not mention '{}', a variable of declare-var",
                         formula.free[0]->text));
    }
    lexer_.close();
    add_clause(formula);
  }

  void check_sat() {
    require_dialect(Dialect::Assertions);
    lexer_.close();
    problem_ = problem_in_force();
  }

  void rule() {
    require_dialect(Dialect::Rules);
    const Formula formula = term_reader_.formula();
    add_clause(formula);
    require_relations(formula);
    if (stack_.assertions.back().is_query()) refuse("a rule must conclude a relation");
    if (!lexer_.sees_close()) lexer_.symbol();  // The rule's name.
    lexer_.close();
  }

  // The clause says that what is asked for never holds.
  void query() {
    require_dialect(Dialect::Rules);
    Formula formula = queried_formula();
    formula.term = terms_.make(Op::Not, {formula.term});
    add_clause(formula);
    require_relations(formula);
    if (!stack_.assertions.back().is_query()) {
      refuse("not a Horn clause: a query cannot negate a relation");
    }
    while (lexer_.peek().is_keyword()) {
      lexer_.take();
      if (lexer_.sees_close()) refuse("expected an attribute and its value");
      lexer_.skip_expression();
    }
    lexer_.close();
    problem_ = problem_in_force();
  }

  // A relation's name stands for the relation on any arguments.
  Formula queried_formula() {
    const Token next = lexer_.peek();
    const Function* function = stack_.signature.functions.find(next.text);
    if (!next.is_symbol() || function == nullptr || function->kind != FunctionKind::Predicate) {
      return term_reader_.formula();
    }
    lexer_.symbol();
    Formula formula;
    for (const Term parameter : function->definition.parameters) {
      const std::string name = fmt::format("argument{}", formula.free.size() + 1);
      formula.free.push_back(terms_.symbol(name, parameter->sort));
    }
    formula.term = function->definition.expand(formula.free, terms_).term;
    return formula;
  }

  Problem problem_in_force() const {
    Problem problem;
    problem.clauses = stack_.assertions;
    const smtlib::Signature& signature = stack_.signature;
    for (const std::string_view name : signature.functions.names()) {
      const Function& function = *signature.functions.find(name);
      if (function.kind == FunctionKind::Predicate) problem.predicates[name] = function.definition;
      if (function.kind == FunctionKind::Macro) problem.macros_and_named_terms.insert(name);
    }
    for (const std::string_view name : signature.named_terms.names()) {
      problem.macros_and_named_terms.insert(name);
    }
    return problem;
  }

  // Refusals.

  [[noreturn]] void refuse(std::string_view message) const { source_.refuse(command_at_, message); }

  [[noreturn]] void refuse_after_the_question(std::string_view name) const {
    const std::string_view question = dialect_ == Dialect::Rules ? "query" : "check-sat";
    if (name == question) refuse(fmt::format("a second {} is not supported", question));
    refuse(fmt::format("'{0}' after {1} is not supported: {1} speaks only of what stands before it",
                       name, question));
  }

  [[noreturn]] void refuse_new_sort() {
    while (lexer_.sees(TokenKind::Open) || lexer_.sees_close()) lexer_.take();
    refuse(fmt::format("the sort {} is not supported", lexer_.peek().text));
  }

  const Source& source_;
  Terms& terms_;
  smtlib::Lexer lexer_;
  AssertionStack stack_;
  smtlib::TermReader term_reader_;
  Position command_at_;
  std::unordered_set<Term> relations_;  // The predicates from declare-rel.
  Dialect dialect_ = Dialect::Undecided;
  bool has_global_declarations_ = false;
  std::optional<Problem> problem_;  // From the check-sat or query on.
};

}  // namespace

Problem read_problem(const Source& source, Terms& terms) {
  return ProblemReader(source, terms).read();
}

}  // namespace certcheck::horn
