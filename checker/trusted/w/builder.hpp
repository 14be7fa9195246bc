// The meaning of each construct of .w, as instructions. The parser calls these functions in the
// order of evaluation.
//
// A condition stays a Boolean term until it is used as a number. The axioms of the symbols are all
// that is assumed at the start and at cuts, besides the start values and the invariants.
#pragma once

#include "trusted/w/lexer.hpp"
#include "trusted/w/program.hpp"

namespace certcheck::w {

class Builder {
 public:
  Builder(const Source& source, Terms& terms) : source_(source), terms_(terms) {}
  Program finish();

  // Options, which come before everything else.
  bool is_strict() const { return is_strict_; }
  bool has_bits() const { return program_.range.has_value(); }
  void set_strict() { is_strict_ = true; }
  void set_bits(size_t bits);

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

  // Variables.
  Term read(const Token& name);
  void write(const Token& name, Term value);
  void allocate(const Token& name, Term length);
  Term load(const Token& name, Term index);
  void store(const Token& name, Term index, Term value);

 private:
  Term guard() const { return guards_.empty() ? nullptr : guards_.back(); }
  void emit(Instruction instruction);
  void emit_jump(Term guard, unsigned target);
  Term compute(Op op, std::vector<Term> args);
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

  const Source& source_;
  Terms& terms_;
  Program program_;
  bool is_strict_ = false;
  std::vector<Term> guards_;  // Each implies those before it.
  unsigned line_ = 1;
  bool begins_step_ = false;
};

}  // namespace certcheck::w
