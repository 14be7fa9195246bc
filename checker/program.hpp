// A .w program as a list of simple instructions. The whole meaning of the language is spelled out
// in them, once; replaying a run and deriving obligations both just follow the list.
#pragma once

#include "lexer.hpp"
#include "report.hpp"

namespace certcheck {

// Compute  works out `term`, whose arguments have been worked out.
// Input    gives the symbol `term` the next input.
// Read     does the same to the variable `term`, if it was never written.
// Assign   gives `variable` the value of `term`.
// Check    fails check number `index` unless `term` holds.
// Jump     goes to place number `index`.
// Arrive   marks place number `index`.
enum class Action : char { Compute, Input, Read, Assign, Check, Jump, Arrive };

struct Instruction {
  Action action;
  bool begins_step;
  unsigned index, line;
  Term guard;  // Where it is false, the instruction is skipped: so `&&` and `if` are made.
  Term term, variable;
};

// The target of jumps.
struct Place {
  string name;  // The certificate's name for it, if it can have one.
  Position at;
  std::optional<size_t> start = {};  // Its Arrive instruction.
  bool is_cut = false;               // True of each place that a jump goes back to.
};

constexpr unsigned kExit = 0;  // The place after the last instruction.

struct Program {
  vector<Instruction> code;
  vector<Place> places = {{}};
  vector<Check> checks;
  std::unordered_map<string, Term> variables;  // x, x.set, a and a.len.
  vector<std::pair<Term, Term>> start_values;  // Of each x.set and a.len.
  Term least = nullptr, greatest = nullptr;    // The range of values under option bits.
};

// The meaning of each construct. The parser calls these in the order of evaluation.
class Builder {
 protected:
  Builder(const Source& source, Terms& terms) : source_(source), terms_(terms) {}

  void emit(Action action, Term term, unsigned index = 0, Term variable = nullptr) {
    const bool begins_step = std::exchange(new_step_, false);
    program_.code.push_back({action, begins_step, index, last_.at.line, guard_, term, variable});
  }
  Term compute(Op op, vector<Term> args) {
    emit(Action::Compute, terms_.make(op, std::move(args)));
    // Guards are computed too, so they must never be skipped. Only reading a cell has an effect.
    if (op != Select) program_.code.back().guard = terms_.truth;
    return program_.code.back().term;
  }
  void check(string_view kind, Position at, Term condition) {
    emit(Action::Check, condition, program_.checks.size());
    program_.checks.push_back({kind, at});
  }

  // Control.

  unsigned place(const string& name, Position at = {}) {
    program_.places.push_back({name, at});
    return program_.places.size() - 1;
  }
  void arrive(unsigned target) {
    program_.places[target].start = program_.code.size();
    emit(Action::Arrive, nullptr, target);
  }
  void jump(unsigned target, Term condition) {
    program_.places[target].is_cut |= program_.places[target].start.has_value();
    emit(Action::Jump, nullptr, target);
    program_.code.back().guard = condition;
  }
  void assume(Term condition) { jump(kExit, both(guard_, negation(condition))); }

  // Values. A condition stays a Boolean term until it is used as a number.

  Term as_int(Term e) { return e->sort == Int ? e : compute(Ite, {e, terms_.one, terms_.zero}); }
  Term as_bool(Term e) { return e->sort == Bool ? e : negation(compute(Equal, {e, terms_.zero})); }
  Term negation(Term e) { return compute(Not, {as_bool(e)}); }
  Term both(Term a, Term b) { return a == terms_.truth ? b : compute(And, {a, b}); }
  Term minus(Term e) { return compute(Subtract, {terms_.zero, e}); }
  Term natural(Term e) { return compute(AtMost, {terms_.zero, e}); }
  Term in_range(Term e) {
    return both(compute(AtMost, {program_.least, e}), compute(AtMost, {e, program_.greatest}));
  }
  Term fitted(Position at, Term e) {
    if (program_.least) check("overflow", at, in_range(e));
    return e;
  }

  Term binary(string_view op, Position at, Term a, Term b) {
    if (op == "|" || op == "||") return compute(Or, {a, b});
    if (op == "&" || op == "&&") return both(a, b);
    if (op == "nand") return negation(both(a, b));
    if (op == "=") return compute(Equal, {a, b});
    if (op == "<>") return negation(compute(Equal, {a, b}));
    if (op == "<" || op == "<=") return compute(op == "<" ? Less : AtMost, {a, b});
    if (op == ">" || op == ">=") return compute(op == ">" ? Less : AtMost, {b, a});
    if (op == "+" || op == "-") return fitted(at, compute(op == "+" ? Add : Subtract, {a, b}));
    if (op == "*") return fitted(at, compute(Multiply, {a, b}));
    check("division", at, strict_ ? both(natural(a), compute(Less, {terms_.zero, b})) : as_bool(b));
    // Rounding toward zero agrees with SMT-LIB where the dividend is not negative.
    const Op divide = op == "/" ? Div : Mod;
    const Term mirrored = minus(compute(divide, {minus(a), b}));
    const Term result = compute(Ite, {natural(a), compute(divide, {a, b}), mirrored});
    return op == "/" ? fitted(at, result) : result;
  }

  // Variables. Their axioms are all that is assumed, at the start and at cuts, besides invariants.

  Term symbol(string_view name, Sort sort, bool is_length = false) {
    const Term made = terms_.symbol(name, sort), least = is_length ? terms_.zero : program_.least;
    if (sort != Int || !least) return made;
    vector<Term> bounds = {terms_.make(AtMost, {least, made})};
    if (program_.greatest) bounds.push_back(terms_.make(AtMost, {made, program_.greatest}));
    made->axiom = terms_.make(And, bounds);
    return made;
  }
  Term variable(const Token& name, Sort sort) {
    Term& known = program_.variables[string(name.text)];
    if (!known) known = symbol(name.text, sort);
    source_.require(known->sort == sort, name.at, "'{}' is both a scalar and an array", name.text);
    return known;
  }
  // The length of an array, or whether a scalar has been written.
  Term companion(Term of) {
    const bool is_length = of->sort == Array;
    const string name = string(of->text) + (is_length ? ".len" : ".set");
    Term& known = program_.variables[name];
    if (known) return known;
    known = symbol(name, is_length ? Int : Bool, is_length);
    program_.start_values.emplace_back(known, is_length ? terms_.zero : terms_.falsity);
    return known;
  }
  Term input() {
    emit(Action::Input, symbol(format("input@{}:{}", last_.at.line, last_.at.column), Int));
    return program_.code.back().term;
  }
  Term read(const Token& name) {
    const Term scalar = variable(name, Int);
    strict_ ? check("uninitialized", name.at, companion(scalar)) : emit(Action::Read, scalar);
    return scalar;
  }
  void write(const Token& name, Term value) {
    emit(Action::Assign, value, 0, variable(name, Int));
    if (strict_) emit(Action::Assign, terms_.truth, 0, companion(variable(name, Int)));
  }

  // Arrays.

  void declare(const Token& name, Term length) {
    check("bounds", name.at, natural(length));
    emit(Action::Assign, length, 0, companion(variable(name, Array)));
    emit(Action::Assign, symbol("", Array), 0, variable(name, Array));
  }
  Term within_bounds(const Token& name, Term index) {
    const Term array = variable(name, Array), below = compute(Less, {index, companion(array)});
    check("bounds", name.at, both(natural(index), below));
    return array;
  }
  Term load(const Token& name, Term index) {
    const Term cell = compute(Select, {within_bounds(name, index), index});
    if (program_.least) assume(in_range(cell));
    return cell;
  }
  void store(const Token& name, Term index, Term value) {
    const Term array = within_bounds(name, index);
    emit(Action::Assign, compute(Store, {array, index, value}), 0, array);
  }

  const Source& source_;
  Terms& terms_;
  Program program_;
  Token last_;
  Term guard_ = terms_.truth;
  bool strict_ = false, new_step_ = false;
};

}  // namespace certcheck
