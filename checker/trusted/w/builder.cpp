#include "trusted/w/builder.hpp"

#include <fmt/core.h>

#include <cassert>
#include <stdexcept>

namespace certcheck::w {

namespace {

// Gives the index of the new item.
template <typename Item>
unsigned append(std::vector<Item>& items, Item item) {
  items.push_back(std::move(item));
  return items.size() - 1;
}

}  // namespace

Program Builder::finish() {
  arrive(kExit);
  for (const Place& target : program_.places) {
    if (!target.is_defined) source_.refuse(target.at, "no such label");
  }
  resolve_calls();
  return std::move(program_);
}

void Builder::set_bits(size_t bits) {
  const Integer half = Integer::power_of_two(bits - 1);
  program_.range_of_bits = Range{-half, half - 1};
  least_ = number(-half);
  greatest_ = number(half - 1);
}

void Builder::require_no_options(const Token& construct) const {
  if (!is_strict_ && !has_bits()) return;
  source_.refuse(construct.at, fmt::format("'{}' is not allowed here under 'option {}'",
                                           construct.text, is_strict_ ? "strict" : "bits"));
}

void Builder::emit(Instruction instruction) {
  instruction.line = line_;
  instruction.begins_step = begins_step_;
  begins_step_ = false;
  code().push_back(instruction);
}

// Control.

unsigned Builder::new_place(std::string name, Position at) {
  program_.places.push_back({std::move(name), at, procedure_});
  return program_.places.size() - 1;
}

void Builder::arrive(unsigned target) {
  assert(!place(target).is_defined && place(target).procedure == procedure_);
  place(target).is_defined = true;
  emit({.action = Action::Arrive, .index = target});
}

void Builder::emit_jump(Term guard, unsigned target) {
  if (place(target).is_defined) place(target).is_loop_head = true;
  emit({.action = Action::Jump, .guard = guard, .index = target});
}

void Builder::jump(unsigned target) { emit_jump(guard(), target); }

void Builder::jump_if(Term condition, unsigned target) {
  emit_jump(under_guard(as_bool(condition)), target);
}

void Builder::assume(Term condition) { jump_if(negation(condition), kExit); }

void Builder::check(CheckKind kind, Position at, Term condition) {
  const Term holds = as_bool(condition);
  const unsigned index = program_.checks.size();
  program_.checks.push_back({kind, at});
  emit({.action = Action::Check, .guard = guard(), .term = holds, .index = index});
}

void Builder::push_guard(Term condition) { guards_.push_back(under_guard(condition)); }

Term Builder::under_guard(Term condition) {
  if (guard() == nullptr) return condition;
  return compute(Op::And, {guard(), condition});
}

// Expressions.

// It has no effect, so it needs no guard. Guards themselves are computed this way.
Term Builder::compute(Op op, std::vector<Term> args) {
  const Term term = terms_.make(op, std::move(args));
  emit({.action = Action::Compute, .term = term});
  return term;
}

Term Builder::number(const Integer& value) {
  Term& known = numbers_[value];
  if (known == nullptr) known = terms_.number(value);
  return known;
}

Term Builder::as_int(Term value) {
  if (value->sort == Sort::Int) return value;
  return compute(Op::Ite, {value, terms_.one(), terms_.zero()});
}

Term Builder::as_bool(Term value) {
  if (value->sort == Sort::Bool) return value;
  return compute(Op::Not, {compute(Op::Equal, {value, terms_.zero()})});
}

Term Builder::is_natural(Term value) { return compute(Op::AtMost, {terms_.zero(), value}); }

Term Builder::is_in_range(Term value) {
  const Term above = compute(Op::AtMost, {least_, value});
  const Term below = compute(Op::AtMost, {value, greatest_});
  return compute(Op::And, {above, below});
}

Term Builder::checked_for_overflow(Position at, Term value) {
  if (has_bits()) check(CheckKind::Overflow, at, is_in_range(value));
  return value;
}

Term Builder::literal(Position at, const Integer& value) {
  return checked_for_overflow(at, number(value));
}

Term Builder::negation(Term operand) { return compute(Op::Not, {as_bool(operand)}); }

Term Builder::minus(Position at, Term operand) {
  return arithmetic(Op::Subtract, at, terms_.zero(), as_int(operand));
}

Term Builder::arithmetic(Op op, Position at, Term left, Term right) {
  return checked_for_overflow(at, compute(op, {left, right}));
}

// The operands of a logical operator are Booleans already, and those of the others are integers.
Term Builder::binary(const Token& op, Term left, Term right) {
  switch (op.kind) {
    case TokenKind::Or:
    case TokenKind::OrElse: return compute(Op::Or, {left, right});
    case TokenKind::And:
    case TokenKind::AndThen: return compute(Op::And, {left, right});
    case TokenKind::Nand: return negation(compute(Op::And, {left, right}));
    case TokenKind::Equal: return compute(Op::Equal, {left, right});
    case TokenKind::Unequal: return negation(compute(Op::Equal, {left, right}));
    case TokenKind::Less: return compute(Op::Less, {left, right});
    case TokenKind::AtMost: return compute(Op::AtMost, {left, right});
    case TokenKind::Greater: return compute(Op::Less, {right, left});
    case TokenKind::AtLeast: return compute(Op::AtMost, {right, left});
    case TokenKind::Plus: return arithmetic(Op::Add, op.at, left, right);
    case TokenKind::Minus: return arithmetic(Op::Subtract, op.at, left, right);
    case TokenKind::Times: return arithmetic(Op::Multiply, op.at, left, right);
    case TokenKind::Divide:
      return checked_for_overflow(op.at, truncated_division(Op::Div, op.at, left, right));
    case TokenKind::Mod: return truncated_division(Op::Mod, op.at, left, right);
    default: throw std::logic_error("this is no binary operator");
  }
}

// Rounding toward zero agrees with SMT-LIB where the dividend is not negative, and changes its sign
// with the dividend.
Term Builder::truncated_division(Op op, Position at, Term dividend, Term divisor) {
  const Term is_not_negative = is_natural(dividend);
  if (is_strict_) {
    const Term is_positive = compute(Op::Less, {terms_.zero(), divisor});
    check(CheckKind::Division, at, compute(Op::And, {is_not_negative, is_positive}));
  } else {
    check(CheckKind::Division, at, as_bool(divisor));
  }
  const Term opposite = compute(Op::Subtract, {terms_.zero(), dividend});
  const Term mirrored = compute(Op::Subtract, {terms_.zero(), compute(op, {opposite, divisor})});
  const Term direct = compute(op, {dividend, divisor});
  return compute(Op::Ite, {is_not_negative, direct, mirrored});
}

Term Builder::input(Position at) {
  const Term symbol = scalar_symbol(fmt::format("input@{}:{}", at.line, at.column));
  emit({.action = Action::Input, .guard = guard(), .term = symbol});
  return symbol;
}

Term Builder::input(Position at, const Range& range) {
  const Term symbol = scalar_symbol(fmt::format("input@{}:{}", at.line, at.column));
  const unsigned index = append(program_.ranges, range);
  emit({.action = Action::Choose, .guard = guard(), .term = symbol, .index = index});
  return symbol;
}

Term Builder::apply(Builtin builtin, std::vector<Term> operands) {
  const Term term = terms_.make(Op::Builtin, std::move(operands));
  emit({.action = Action::Apply, .term = term, .index = append(program_.builtins, builtin)});
  return term;
}

// Variables.

// Its axiom says that it is at least `least`, and under `option bits` that it is not too great.
Term Builder::integer_symbol(std::string_view name, Term least) {
  const Term symbol = terms_.symbol(name, Sort::Int);
  std::vector<Term> bounds = {terms_.make(Op::AtMost, {least, symbol})};
  if (has_bits()) bounds.push_back(terms_.make(Op::AtMost, {symbol, greatest_}));
  terms_.set_axiom(symbol, terms_.make(Op::And, bounds));
  return symbol;
}

Term Builder::scalar_symbol(std::string_view name) {
  if (has_bits()) return integer_symbol(name, least_);
  return terms_.symbol(name, Sort::Int);
}

Term Builder::variable(const Token& name, Sort sort) {
  const auto hiding = private_variables_.find(name.text);
  if (hiding != private_variables_.end()) {
    if (sort == Sort::Int) return hiding->second;
    source_.refuse(name.at, fmt::format("'{}' is a scalar of this procedure", name.text));
  }
  Term& known = program_.variables[std::string(name.text)];
  if (known == nullptr) {
    known = sort == Sort::Int ? scalar_symbol(name.text) : terms_.symbol(name.text, sort);
  }
  if (known->sort != sort) {
    source_.refuse(name.at, fmt::format("'{}' is both a scalar and an array", name.text));
  }
  return known;
}

Term Builder::length_of(Term array) {
  const std::string name = std::string(array->text) + ".len";
  Term& known = program_.variables[name];
  if (known == nullptr) {
    known = integer_symbol(name, terms_.zero());
    program_.start_values.push_back({known, terms_.zero()});
  }
  return known;
}

Term Builder::is_set(Term scalar) {
  const std::string name = std::string(scalar->text) + ".set";
  Term& known = program_.variables[name];
  if (known == nullptr) {
    known = terms_.symbol(name, Sort::Bool);
    program_.start_values.push_back({known, terms_.falsity()});
  }
  return known;
}

Term Builder::read(const Token& name) {
  const Term scalar = variable(name, Sort::Int);
  if (is_strict_) {
    check(CheckKind::Uninitialized, name.at, is_set(scalar));
  } else {
    emit({.action = Action::Read, .guard = guard(), .term = scalar});
  }
  return scalar;
}

void Builder::write(const Token& name, Term value) {
  const Term scalar = variable(name, Sort::Int);
  emit({.action = Action::Assign, .term = value, .variable = scalar});
  if (is_strict_) {
    emit({.action = Action::Assign, .term = terms_.truth(), .variable = is_set(scalar)});
  }
}

void Builder::forget(const Token& name, const Range& range) {
  const unsigned index = append(program_.ranges, range);
  emit({.action = Action::Forget, .variable = variable(name, Sort::Int), .index = index});
}

void Builder::allocate(const Token& name, Term length) {
  const Term array = variable(name, Sort::Array);
  check(CheckKind::Bounds, name.at, is_natural(length));
  emit({.action = Action::Assign, .term = length, .variable = length_of(array)});
  emit({.action = Action::Allocate, .variable = array});
}

void Builder::allocate_table(const Token& name, Term length, std::vector<Integer> cells) {
  const Term array = variable(name, Sort::Array);
  check(CheckKind::Bounds, name.at, compute(Op::AtMost, {number(cells.size()), length}));
  emit({.action = Action::Assign, .term = length, .variable = length_of(array)});
  const unsigned index = append(program_.tables, std::move(cells));
  emit({.action = Action::Fill, .variable = array, .index = index});
}

void Builder::check_index(const Token& name, Term index) {
  const Term length = length_of(variable(name, Sort::Array));
  const Term is_below = compute(Op::Less, {index, length});
  check(CheckKind::Bounds, name.at, compute(Op::And, {is_natural(index), is_below}));
}

Term Builder::load(const Token& name, Term index) {
  check_index(name, index);
  const Term cell = terms_.make(Op::Select, {variable(name, Sort::Array), index});
  emit({.action = Action::Load, .guard = guard(), .term = cell});
  // A cell holds an input or a value that was checked, so no run ends here.
  if (has_bits()) assume(is_in_range(cell));
  return cell;
}

void Builder::store(const Token& name, Term index, Term value) {
  check_index(name, index);
  const Term array = variable(name, Sort::Array);
  const Term written = terms_.make(Op::Store, {array, index, value});
  emit({.action = Action::Store, .term = written, .variable = array});
}

}  // namespace certcheck::w
