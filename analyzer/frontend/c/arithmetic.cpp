#include "analyzer/frontend/c/arithmetic.hpp"

#include <algorithm>

namespace polycert::c {

namespace {

using Kind = Line::Kind;

constexpr const char* floating_point = "a floating-point result";

// Each operator's overflow check repeats its operands, so a longer expression gets a name.
constexpr std::size_t most_nodes = 16;

Value between(const Expr& expr, const Integer& low, const Integer& high) {
  if (expr.is_constant()) return Value::constant(expr.value());
  return low == high ? Value::constant(low) : Value{expr, low, high};
}

// For a value that is known to fit. If it cannot, a check has ended the run.
Value clipped(const Value& v, const Integer& low, const Integer& high) {
  if (v.low > high || v.high < low) return Value::constant(0);
  return between(v.expr, std::max(v.low, low), std::min(v.high, high));
}

Value sum(const Value& a, const Value& b) {
  return between(a.expr + b.expr, a.low + b.low, a.high + b.high);
}

Value difference(const Value& a, const Value& b) {
  return between(a.expr - b.expr, a.low - b.high, a.high - b.low);
}

Value product(const Value& a, const Value& b) {
  const auto [low, high] =
      std::minmax({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
  return between(a.expr * b.expr, low, high);
}

Value power_of_two(unsigned exponent) { return Value::constant(Integer::power_of_two(exponent)); }

Integer magnitude(const Value& v) { return std::max(abs(v.low), abs(v.high)); }

Value quotient(const Value& a, const Value& b) {
  const Expr expr = Expr::fold(Op::quotient, {a.expr, b.expr});
  if (b.is_constant() && !b.may_be(0)) {
    const auto [low, high] = std::minmax({a.low / b.low, a.high / b.low});
    return {expr, low, high};
  }
  return {expr, a.low >= 0 && b.low >= 0 ? 0 : -magnitude(a), magnitude(a)};
}

Value remainder(const Value& a, const Value& b) {
  const Integer most = std::max<Integer>(magnitude(b) - 1, 0);
  return {Expr::fold(Op::remainder, {a.expr, b.expr}), std::clamp<Integer>(a.low, -most, 0),
          std::clamp<Integer>(a.high, 0, most)};
}

// A multiple of 2^bits that makes `v` non-negative, so that `/` rounds it down.
Value lift(const Value& v, unsigned bits) {
  const Integer unit = Integer::power_of_two(bits);
  return Value::constant(v.low >= 0 ? 0 : ceil_div(-v.low, unit) * unit);
}

Value without_low_bits(const Value& v, unsigned bits) {
  if (bits == 0) return v;
  const Value offset = lift(v, bits);
  return difference(quotient(sum(v, offset), power_of_two(bits)),
                    quotient(offset, power_of_two(bits)));
}

Value low_bits(const Value& v, unsigned bits) {
  if (v.fits({bits, false})) return v;
  const Value rest = remainder(sum(v, lift(v, bits)), power_of_two(bits));
  return between(rest.expr, rest.low, rest.high);
}

// v & mask, one run of ones at a time.
Value masked(const Value& v, const Integer& mask) {
  if (mask < 0) return difference(v, masked(v, -mask - 1));
  const auto is_set = [&](unsigned bit) { return mask / Integer::power_of_two(bit) % 2 == 1; };
  Value total = Value::constant(0);
  for (unsigned first = 0; first < mask.bits(); ++first) {
    if (!is_set(first)) continue;
    unsigned end = first;
    while (is_set(end)) ++end;
    total =
        sum(total, product(low_bits(without_low_bits(v, first), end - first), power_of_two(first)));
    first = end;
  }
  return total;
}

std::optional<Expr> comparison(std::string_view symbol, const Expr& a, const Expr& b) {
  if (symbol == "<") return less(a, b);
  if (symbol == "<=") return less_equal(a, b);
  if (symbol == ">") return less(b, a);
  if (symbol == ">=") return less_equal(b, a);
  if (symbol == "==") return equal(a, b);
  if (symbol == "!=") return !equal(a, b);
  return std::nullopt;
}

}  // namespace

Value Arithmetic::approximate(Scalar type, const std::string& what) {
  if (type.is_floating()) return {};
  return code_.input(Value::of_type(Expr::variable(code_.temporary()), type),
                     Input::Kind::approximation, what);
}

Value Arithmetic::convert(const Value& value, Scalar from, Scalar to) {
  if (to.is_floating()) return {};
  if (from.is_floating()) {
    const char* caveat = to.is_bool() ? "" : " (whose conversion is not checked for overflow)";
    return approximate(to, std::string(floating_point) + caveat);
  }
  if (value.fits(to)) return value;
  return to.is_bool() ? Value::of_truth(value.truth()) : wrap(value, to);
}

Value Arithmetic::apply(std::string_view symbol, const Value& a, const Value& b, Scalar type) {
  if (const std::optional<Expr> holds = comparison(symbol, a.expr, b.expr)) {
    return type.is_floating() ? approximate(bool_type, floating_point) : Value::of_truth(*holds);
  }
  if (type.is_floating()) return {};
  switch (symbol[0]) {
    case '+': return result(sum(a, b), type);
    case '-': return result(difference(a, b), type);
    case '*': {
      const bool is_linear = a.is_constant() || b.is_constant();
      return result(is_linear ? product(a, b) : code_.hold(product(a, b)), type);
    }
    case '/': return compact(divide(Op::quotient, a, b, type));
    case '%': return compact(divide(Op::remainder, a, b, type));
    case '<':
    case '>': return compact(shift(symbol[0] == '<', a, b, type));
    default: return compact(bitwise(symbol[0], a, b, type));
  }
}

Value Arithmetic::negate(const Value& value, Scalar type) {
  if (type.is_floating()) return {};
  return result(between(Expr::fold(Op::negate, {value.expr}), -value.high, -value.low), type);
}

Value Arithmetic::complement(const Value& value, Scalar type) {
  return difference(Value::constant(type.is_signed ? -1 : type.max()), value);
}

Value Arithmetic::compact(const Value& value) {
  std::size_t nodes = 0;
  for_each_node(value.expr, [&](const Expr&) { ++nodes; });
  return nodes > most_nodes ? code_.hold(value) : value;
}

Value Arithmetic::result(const Value& exact, Scalar type) {
  if (!type.is_signed) return compact(wrap(exact, type));
  const Value v = compact(exact);
  code_.require(CheckKind::overflow, v.at_least(type.min()) && v.at_most(type.max()));
  return clipped(v, type.min(), type.max());
}

// A correction under a test, so that where the test is proved false the arithmetic stays linear.
Value Arithmetic::wrap(const Value& exact, Scalar type) {
  if (exact.fits(type)) return exact;
  const Value min = Value::constant(type.min());
  const auto reduced = [&](const Value& v) {
    return sum(low_bits(difference(v, min), type.bits), min);
  };
  if (exact.is_constant()) return reduced(exact);
  const Value held = code_.hold(exact);
  const auto correct = [&](const Expr& is_fine, const Expr& corrected) {
    if (is_fine.is_true()) return;
    code_.add(Kind::if_then, !is_fine).origin.role = Origin::Role::representation;
    code_.assign(held.expr.var(), corrected);
    code_.add(Kind::fi);
  };
  const Integer modulus = type.modulus();
  if (held.low >= type.min() - modulus && held.high <= type.max() + modulus) {
    correct(held.at_least(type.min()), held.expr + Expr::number(modulus));
    correct(held.at_most(type.max()), held.expr - Expr::number(modulus));
  } else {
    correct(held.at_least(type.min()) && held.at_most(type.max()), reduced(held).expr);
  }
  return Value::of_type(held.expr, type);
}

Value Arithmetic::divide(Op op, const Value& a, const Value& b, Scalar type) {
  // C leaves the remainder undefined too when the quotient does not fit.
  if (type.is_signed) code_.require(CheckKind::overflow, !a.equals(type.min()) || !b.equals(-1));
  Value exact = op == Op::quotient ? quotient(a, b) : remainder(a, b);
  if (!b.is_constant() || b.may_be(0)) {
    const Var held = code_.temporary();
    code_.add_checked({Kind::assign, exact.expr, held}, CheckKind::division, b.truth());
    exact.expr = Expr::variable(held);
  }
  return clipped(exact, type.min(), type.max());
}

Value Arithmetic::shift(bool is_left, const Value& a, const Value& count, Scalar type) {
  code_.require(CheckKind::overflow, count.at_least(0) && count.at_most(type.bits - 1) &&
                                         (is_left ? a.at_least(0) : Expr()));
  const Value bits = clipped(count, 0, type.bits - 1);
  const Value operand = is_left ? clipped(a, 0, type.max()) : a;
  const Value exact = !bits.is_constant() ? shift_in_steps(is_left, operand, bits)
                      : is_left           ? product(operand, power_of_two(bits.low.small()))
                                          : without_low_bits(operand, bits.low.small());
  return result(exact, type);
}

// One conditional shift by a constant for each bit of the count.
Value Arithmetic::shift_in_steps(bool is_left, const Value& a, const Value& count) {
  const Expr left = code_.hold(count).expr;
  Value shifted = code_.hold(a);
  for (unsigned step = 1U << (count.high.bits() - 1); step > 0; step /= 2) {
    const Value next =
        is_left ? product(shifted, power_of_two(step)) : without_low_bits(shifted, step);
    code_.add(Kind::if_then, less_equal(Expr::number(step), left));
    code_.assign(shifted.expr.var(), next.expr);
    code_.assign(left.var(), left - Expr::number(step));
    code_.add(Kind::fi);
    shifted = {shifted.expr, std::min(shifted.low, next.low), std::max(shifted.high, next.high)};
  }
  return shifted;
}

// a | b is a + b - (a & b), and a ^ b is a + b - 2 (a & b).
Value Arithmetic::bitwise(char symbol, const Value& a, const Value& b, Scalar type) {
  if (a.is_constant() && !b.is_constant()) return bitwise(symbol, b, a, type);
  if (a.fits(bool_type) && b.fits(bool_type)) {
    return Value::of_truth(symbol == '&'   ? a.truth() && b.truth()
                           : symbol == '|' ? a.truth() || b.truth()
                                           : !equal(a.expr, b.expr));
  }
  const bool is_natural = a.low >= 0 && b.low >= 0;
  const Scalar width =
      is_natural ? Scalar{static_cast<unsigned>(std::max(a.high, b.high).bits()), false} : type;
  if (!b.is_constant()) {
    Value some = approximate(width, std::string("the result of '") + symbol + "'");
    for (const Value& side : {a, b}) {
      if (symbol != '&') break;
      const Expr is_below =
          less_equal(Expr::number(0), some.expr) && less_equal(some.expr, side.expr);
      code_.state(!side.at_least(0) || is_below);
    }
    return some;
  }
  const Value common = masked(a.expr.operands().empty() ? a : code_.hold(a), b.low);
  if (symbol == '&' && b.low >= 0) return common;
  const Value exact =
      symbol == '&'
          ? common
          : difference(sum(a, b), product(Value::constant(symbol == '|' ? 1 : 2), common));
  if (exact.is_constant()) return exact;
  Value held = code_.hold(clipped(exact, width.min(), width.max()));
  code_.state(held.bounds());
  return held;
}

}  // namespace polycert::c
