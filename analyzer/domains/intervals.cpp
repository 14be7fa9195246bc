// The interval domain of Cousot and Cousot, "Static Determination of Dynamic Properties of
// Programs" (1976). The forward operators are those of Interval. The backward ones narrow the
// operands to those that can give the result, one sign of the factor or divisor at a time.
#include "analyzer/domains/intervals.hpp"

#include <cassert>

#include "analyzer/domains/non_relational.hpp"

namespace polycert {

namespace {

Interval factor_within(const Interval& factor, const Interval& other, const Interval& product) {
  if (other.contains(0) && product.contains(0)) return factor;
  return factor.meet(exact_quotient(product, other.positive_part()))
      .join(factor.meet(exact_quotient(product, other.negative_part())));
}

// The dividends whose quotient by one of the positive divisors `b` is in `quotient`.
Interval dividends(Op op, const Interval& b, const Interval& quotient) {
  const Interval one = Interval::point(1);
  if (b.is_empty() || quotient.is_empty()) return Interval::empty();
  Interval result{(quotient * b).lower, ((quotient + one) * b - one).upper};
  if (op == Op::quotient) {
    if (!quotient.lower || *quotient.lower <= 0) result.lower = ((quotient - one) * b + one).lower;
    if (quotient.upper && *quotient.upper < 0) result.upper = (quotient * b).upper;
  }
  return result;
}

// The dividends in `a` whose remainder by one of the positive divisors `b` is in `rest`.
Interval with_remainder(Op op, const Interval& a, const Interval& b, const Interval& rest) {
  if (b.is_empty() || rest.is_empty()) return Interval::empty();
  Interval result = a;
  if (op == Op::remainder && rest.lower && *rest.lower > 0) result = a.meet({rest.lower, {}});
  if (op == Op::remainder && rest.upper && *rest.upper < 0) result = a.meet({{}, rest.upper});
  return b.is_point() && rest.is_point() ? Residue(*rest.lower, *b.lower).hull_within(result)
                                         : result;
}

}  // namespace

IntervalValue IntervalValue::forward(Op op, const IntervalValue& a, const IntervalValue& b) {
  return {calculate(op, a.range, b.range)};
}

IntervalValue::Pair IntervalValue::backward(Op op, const IntervalValue& a, const IntervalValue& b,
                                            const IntervalValue& result) {
  assert(is_binary_arithmetic(op));
  if (op == Op::add || op == Op::subtract) return backward_sum(op, a, b, result);
  if (op == Op::multiply) {
    return {{factor_within(a.range, b.range, result.range)},
            {factor_within(b.range, a.range, result.range)}};
  }
  if (is_euclidean(op) && b.range.contains(0)) return {a, b};
  Interval dividend = Interval::empty();
  Interval divisor = Interval::empty();
  for (const int sign : {1, -1}) {
    const Interval unit = Interval::point(sign);
    const Interval size = (b.range * unit).positive_part();
    const Interval part = op == Op::quotient || op == Op::div
                              ? a.range.meet(dividends(op, size, result.range * unit))
                              : with_remainder(op, a.range, size, result.range);
    dividend = dividend.join(part);
    if (!part.is_empty()) divisor = divisor.join(size * unit);
  }
  return {{dividend}, {divisor}};
}

IntervalValue::Pair IntervalValue::compare(Op op, const IntervalValue& a, const IntervalValue& b) {
  assert(is_relation(op));
  if (op == Op::equal) return {a.meet(b), a.meet(b)};
  const Interval gap{op == Op::less ? 1 : 0, {}};
  return {{a.range.meet(b.range - gap)}, {b.range.meet(a.range + gap)}};
}

std::string IntervalValue::describe(const std::string& name) const {
  return name + " in [" + (range.lower ? range.lower->str() : "-oo") + ", " +
         (range.upper ? range.upper->str() : "+oo") + "]";
}

State intervals_domain() { return State(NonRelational<IntervalValue>()); }

}  // namespace polycert
