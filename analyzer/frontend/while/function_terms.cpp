#include "analyzer/frontend/while/function_terms.hpp"

#include "analyzer/frontend/while/bits.hpp"

namespace polycert::w {

namespace {

constexpr std::size_t most_simple_runs = 3;

// Consecutive bits.
struct Run {
  unsigned lowest = 0;
  unsigned length = 0;
};

Expr power(unsigned exponent) { return Expr::number(Integer::power_of_two(exponent)); }

Expr without_low_bits(const Expr& value, unsigned count) {
  return count == 0 ? value : Expr::fold(Op::div, {value, power(count)});
}

// Of a value below 2^width.
Expr field(const Expr& value, Run run, unsigned width) {
  const Expr upper = without_low_bits(value, run.lowest);
  return run.lowest + run.length == width ? upper : unsigned_of(upper, run.length);
}

std::vector<Run> runs_of_ones(const Integer& mask, unsigned width) {
  const Bits bits = magnitude_of(mask);
  std::vector<Run> runs;
  for (unsigned bit = 0; bit < width; ++bit) {
    if ((bits >> bit & 1) == 0) continue;
    if (runs.empty() || runs.back().lowest + runs.back().length != bit) runs.push_back({bit});
    ++runs.back().length;
  }
  return runs;
}

bool is_simple_mask(const Expr& e, unsigned width) {
  return e.is_constant() && runs_of_ones(e.value(), width).size() <= most_simple_runs;
}

Expr masked(const Expr& value, const Integer& mask, unsigned width) {
  Expr sum = Expr::number(0);
  for (const Run run : runs_of_ones(mask, width)) {
    sum = sum + power(run.lowest) * field(value, run, width);
  }
  return sum;
}

// Takes the bits off from the highest. Z3 solves this far sooner than a division for each bit.
Expr bit_by_bit(Expr a, Expr b, unsigned width) {
  Expr sum = Expr::number(0);
  for (unsigned bit = width; bit-- > 0;) {
    const Expr weight = power(bit);
    const Expr a_has_it = less_equal(weight, a);
    const Expr b_has_it = less_equal(weight, b);
    sum = sum + ite(a_has_it && b_has_it, weight, Expr::number(0));
    a = ite(a_has_it, a - weight, a);
    b = ite(b_has_it, b - weight, b);
  }
  return sum;
}

Expr conjunction_of(const Expr& a, const Expr& b, unsigned width) {
  if (is_simple_mask(a, width)) return masked(b, a.value(), width);
  if (is_simple_mask(b, width)) return masked(a, b.value(), width);
  return bit_by_bit(a, b, width);
}

// By halves, for the counts from `first` to `end` - 1.
Expr shift_by_cases(Function function, const Expr& value, const Expr& count, unsigned first,
                    unsigned end) {
  if (end - first == 1) {
    return function == Function::shift_left ? value * power(first) : without_low_bits(value, first);
  }
  const unsigned middle = (first + end) / 2;
  return ite(less(count, Expr::number(middle)),
             shift_by_cases(function, value, count, first, middle),
             shift_by_cases(function, value, count, middle, end));
}

}  // namespace

Expr unsigned_of(const Expr& value, unsigned width) {
  return Expr::fold(Op::mod, {value, power(width)});
}

Expr signed_of(const Expr& value, unsigned width) {
  return unsigned_of(value + power(width - 1), width) - power(width - 1);
}

Expr shifted(Function function, const Expr& value, const Expr& count, unsigned width) {
  if (!count.is_constant()) return shift_by_cases(function, value, count, 0, width);
  const unsigned only = count.value().small();
  return shift_by_cases(function, value, count, only, only + 1);
}

Expr facts_of_right_shift(const Expr& result, const Expr& value) {
  const Expr zero = Expr::number(0);
  return (less_equal(zero, result) && less_equal(result, value)) ||
         (less_equal(value, result) && less(result, zero));
}

Expr bitwise(Function function, const Expr& a, const Expr& b, unsigned width) {
  Expr both = conjunction_of(a, b, width);
  if (function == Function::bit_and) return both;
  return a + b - Expr::number(function == Function::bit_or ? 1 : 2) * both;
}

bool is_simple_bitwise(const Expr& a, const Expr& b, unsigned width) {
  return width == 1 || (a.is_constant() && b.is_constant()) || is_simple_mask(a, width) ||
         is_simple_mask(b, width);
}

Expr facts_of_bitwise(Function function, const Expr& result, const Expr& a, const Expr& b,
                      unsigned width) {
  const Expr ones = power(width) - Expr::number(1);
  const auto between = [&](const Expr& lower, const Expr& upper) {
    return less_equal(lower, result) && less_equal(result, upper);
  };
  if (function == Function::bit_and) return between(Expr::number(0), a) && between(a + b - ones, b);
  if (function == Function::bit_or) return between(a, ones) && between(b, a + b);
  return between(Expr::number(0), ones) && between(a - b, a + b) &&
         between(b - a, ones + ones - a - b);
}

}  // namespace polycert::w
