// The meaning of each construct of .w, as instructions. The parser calls these functions in the
// order of evaluation.
//
// A condition stays a Boolean term until it is used as a number. The axioms of the symbols are all
// that is assumed at the start and at cuts, besides the start values and the invariants.
#pragma once

#include "trusted/w/lexer.hpp"
#include "trusted/w/program.hpp"

namespace certcheck::w {

struct Heading {
  Token name;
  std::vector<Token> parameters = {};
  std::vector<Token> results = {};
  std::vector<Token> locals = {};
};

class Builder {
 public:
  Builder(const Source& source, Terms& terms) : source_(source), terms_(terms) {}
  Program finish();

  // Options, which come before everything else.
  bool is_strict() const { return is_strict_; }
  bool has_bits() const { return least_ != nullptr; }
  void set_strict() { is_strict_ = true; }
  void set_bits(size_t bits);
  // Refuses the construct that begins with this token, if there is an option.
  void require_no_options(const Token& construct) const;

  // For messages and the count of steps.
  void set_line(unsigned line) { line_ = line; }
  void begin_step() { begins_step_ = true; }

  // Control.
  unsigned new_place(std::string name = "", Position at = {});
  Place& place(unsigned index) { return program_.places[index]; }
  void arrive(unsigned target);
  void jump(unsigned target);
  void jump_if(Term condition, unsigned target);
  void assume(Term condition);
  void check(CheckKind kind, Position at, Term condition);

  // What is evaluated between these two calls has effects only where the condition holds.
  void push_guard(Term condition);
  void pop_guard() { guards_.pop_back(); }

  // Expressions.
  Term as_int(Term value);
  Term as_bool(Term value);
  Term literal(Position at, const Integer& value);
  Term negation(Term operand);
  Term minus(Position at, Term operand);
  Term binary(const Token& op, Term left, Term right);
  Term input(Position at);
  Term input(Position at, const Range& range);
  Term apply(Builtin builtin, std::vector<Term> operands);

  // Variables.
  Term read(const Token& name);
  void write(const Token& name, Term value);
  void forget(const Token& name, const Range& range);
  void allocate(const Token& name, Term length);
  void allocate_table(const Token& name, Term length, std::vector<Integer> cells);
  Term load(const Token& name, Term index);
  void store(const Token& name, Term index, Term value);

  // Procedures, in builder_procedures.cpp.
  unsigned current_procedure() const { return procedure_; }
  void begin_procedure(const Heading& heading);
  void end_procedure();
  void call(const Token& callee, std::vector<Term> arguments, const std::vector<Token>& targets);

 private:
  std::vector<Instruction>& code() { return program_.procedures[procedure_].code; }
  Term guard() const { return guards_.empty() ? nullptr : guards_.back(); }
  void emit(Instruction instruction);
  void emit_jump(Term guard, unsigned target);
  Term compute(Op op, std::vector<Term> args);
  Term number(const Integer& value);
  Term under_guard(Term condition);
  Term is_natural(Term value);
  Term is_in_range(Term value);
  Term checked_for_overflow(Position at, Term value);
  Term arithmetic(Op op, Position at, Term left, Term right);
  Term truncated_division(Op op, Position at, Term dividend, Term divisor);

  Term integer_symbol(std::string_view name, Term least);
  Term scalar_symbol(std::string_view name);
  Term variable(const Token& name, Sort sort);
  Term length_of(Term array);
  Term is_set(Term scalar);
  void check_index(const Token& name, Term index);
  std::vector<Term> declare(const std::vector<Token>& names);
  void resolve_calls();

  const Source& source_;
  Terms& terms_;
  Program program_;
  bool is_strict_ = false;
  Term least_ = nullptr;  // These two are the bounds of `option bits`.
  Term greatest_ = nullptr;
  std::unordered_map<Integer, Term, IntegerHash> numbers_;
  unsigned procedure_ = kTopLevel;
  std::unordered_map<std::string_view, Term> private_variables_;  // Of the current procedure.
  std::unordered_map<std::string_view, unsigned> procedures_;
  std::vector<Token> callees_;  // Of each call.
  std::vector<Term> guards_;    // Each implies those before it.
  unsigned line_ = 1;
  bool begins_step_ = false;
};

}  // namespace certcheck::w
