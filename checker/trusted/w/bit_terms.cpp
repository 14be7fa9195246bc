#include "trusted/w/bit_terms.hpp"

#include <stdexcept>

namespace certcheck::w {

namespace {

bool is_constant(Term term) { return term->op == Op::Constant; }

class Encoder {
 public:
  Encoder(unsigned width, Terms& terms) : width_(width), terms_(terms) {}

  Term encode(Function function, Term a, Term b) {
    switch (function) {
      case Function::Unsigned: return as_unsigned(a);
      case Function::Signed: return as_signed(a);
      case Function::BitAnd:
      case Function::BitOr:
      case Function::BitXor: return bitwise(function, as_unsigned(a), as_unsigned(b));
      case Function::ShiftLeft: return shift(Op::Multiply, a, b);
      case Function::ShiftRight: return shift(Op::Div, a, b);
      default: throw std::logic_error("this function is not on integers");
    }
  }

 private:
  Term make(Op op, Term a, Term b) { return terms_.make(op, {a, b}); }
  Term power(unsigned exponent) { return terms_.number(Integer::power_of_two(exponent)); }
  Term is_between(Term least, Term value, Term greatest) {
    return make(Op::And, make(Op::AtMost, least, value), make(Op::AtMost, value, greatest));
  }

  // So that a query can have an axiom about an operand without how the operand was computed.
  Term shared(Term term) { return term->args.empty() ? term : terms_.make(Op::Shared, {term}); }

  Term as_unsigned(Term a) {
    if (is_constant(a)) return terms_.number(a->value->mod(Integer::power_of_two(width_)));
    return make(Op::Mod, a, power(width_));
  }

  Term as_signed(Term a) {
    const Term half = power(width_ - 1);
    return make(Op::Subtract, as_unsigned(make(Op::Add, a, half)), half);
  }

  // From here to the shifts, operands are unsigned already.

  // A sum counts each bit that is in both operands twice.
  Term bitwise(Function function, Term first, Term second) {
    const Term a = shared(first);
    const Term b = shared(second);
    const Term both = is_constant(a) ? conjunction(b, a) : conjunction(a, b);
    if (function == Function::BitAnd) return both;
    const Term either = make(Op::Subtract, make(Op::Add, a, b), both);
    return function == Function::BitOr ? either : make(Op::Subtract, either, both);
  }

  Term conjunction(Term a, Term b) {
    const std::vector<Term> parts = is_constant(b) ? fields(a, *b->value) : common_bits(a, b);
    if (parts.empty()) return terms_.zero();
    if (parts.size() == 1) return parts[0];

    const Term result = terms_.make(Op::Shared, {terms_.make(Op::Add, parts)});
    state_bounds(result, a, b, width_);
    return result;
  }

  // What holds of the conjunction of two operands of this width. Their disjunction fits it too.
  void state_bounds(Term both, Term a, Term b, unsigned width) {
    const Term either = make(Op::Subtract, make(Op::Add, a, b), both);
    const Term is_within_a = is_between(terms_.zero(), both, a);
    const Term is_within_b = make(Op::AtMost, both, b);
    const Term fits = make(Op::Less, either, power(width));
    terms_.set_axiom(both, terms_.make(Op::And, {is_within_a, is_within_b, fits}));
  }

  // The bits of `a` from `first` up to `end`, moved down to position 0.
  Term extract(Term a, unsigned first, unsigned end) {
    const Term high = first == 0 ? a : make(Op::Div, a, power(first));
    return end == width_ ? high : make(Op::Mod, high, power(end - first));
  }

  // For each run of ones in the mask, the part of `a` that lies there.
  std::vector<Term> fields(Term a, const Integer& mask) {
    const auto is_set = [&](unsigned k) { return k < width_ && (mask.low_bits() >> k & 1) == 1; };
    std::vector<Term> parts;
    unsigned first = 0;
    for (unsigned k = 0; k <= width_; ++k) {
      if (is_set(k)) continue;
      if (first < k) parts.push_back(make(Op::Multiply, power(first), extract(a, first, k)));
      first = k + 1;
    }
    return parts;
  }

  // For each position, its weight if both operands have a one there, and else 0. The bounds of
  // each bit spare the solver most of the cases.
  std::vector<Term> common_bits(Term a, Term b) {
    std::vector<Term> parts;
    for (unsigned k = 0; k < width_; ++k) {
      const Term in_a = bit(a, k);
      const Term in_b = bit(b, k);
      const Term both_are_set =
          make(Op::And, make(Op::Equal, in_a, terms_.one()), make(Op::Equal, in_b, terms_.one()));
      const Term both = terms_.make(Op::Ite, {both_are_set, terms_.one(), terms_.zero()});
      state_bounds(both, in_a, in_b, 1);
      parts.push_back(make(Op::Multiply, power(k), both));
    }
    return parts;
  }

  Term bit(Term a, unsigned k) {
    const Term higher = make(Op::Multiply, power(1), make(Op::Div, a, power(k + 1)));
    return make(Op::Subtract, make(Op::Div, a, power(k)), higher);
  }

  // Multiplies or divides by a power of two.
  Term shift(Op op, Term operand, Term count) {
    if (is_constant(count)) return make(op, operand, power(count->value->mod(width_).to_size()));
    const Term a = shared(operand);
    const Term distance = make(Op::Mod, count, terms_.number(width_));
    Term chain = a;
    for (unsigned k = 1; k < width_; ++k) {
      const Term is_distance = make(Op::Equal, distance, terms_.number(k));
      chain = terms_.make(Op::Ite, {is_distance, make(op, a, power(k)), chain});
    }

    // The result lies between those for the least and the greatest distance.
    const Term result = terms_.make(Op::Shared, {chain});
    const Term furthest = make(op, a, power(width_ - 1));
    terms_.set_axiom(
        result, make(Op::Or, is_between(a, result, furthest), is_between(furthest, result, a)));
    return result;
  }

  unsigned width_;
  Terms& terms_;
};

}  // namespace

Term term_of(Builtin builtin, Term a, Term b, Terms& terms) {
  if (is_constant(a) && is_constant(b)) {
    const Integer value = value_of(builtin, *a->value, *b->value);
    // Repeated shifts to the left could fill the memory with constants.
    if (value.is_word() || builtin.function != Function::ShiftLeft) return terms.number(value);
  }
  return Encoder(builtin.width, terms).encode(builtin.function, a, b);
}

}  // namespace certcheck::w
