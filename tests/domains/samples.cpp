#include "tests/domains/samples.hpp"

#include "analyzer/ir/linear_expr.hpp"

namespace polycert::test {

std::optional<Integer> value_at(const Expr& e, const Point& point) {
  if (e.is_constant()) return e.value();
  if (e.op() == Op::variable) return point.at(e.var());
  if (e.op() == Op::conjunction || e.op() == Op::disjunction) {
    const Integer decisive = e.op() == Op::conjunction ? 0 : 1;
    bool is_decided = false;
    for (const Expr& operand : e.operands()) {
      const auto value = value_at(operand, point);
      if (!value) return std::nullopt;
      is_decided |= *value == decisive;
    }
    return is_decided ? decisive : 1 - decisive;
  }
  const auto a = value_at(e[0], point);
  if (!a) return std::nullopt;
  if (e.op() == Op::negate) return -*a;
  if (e.op() == Op::negation) return 1 - *a;
  const auto b = value_at(e[1], point);
  if (!b) return std::nullopt;
  if (e.op() != Op::ite) return compute(e.op(), *a, *b);
  const auto c = value_at(e[2], point);
  return !c || a->is_zero() ? c : b;
}

bool holds_at(const Expr& condition, const Point& point) { return value_at(condition, point) == 1; }

std::vector<Point> satisfying(const Expr& condition, const std::vector<Point>& points) {
  std::vector<Point> kept;
  for (const Point& point : points) {
    if (holds_at(condition, point)) kept.push_back(point);
  }
  return kept;
}

std::vector<Point> cube(int radius) {
  std::vector<Point> points{{}};
  for (Var var = 0; var < variable_count; ++var) {
    for (Point point : std::exchange(points, {})) {
      for (point.emplace_back(-radius); point.back() <= radius; point.back() += 1) {
        points.push_back(point);
      }
    }
  }
  return points;
}

Integer Sampler::number() {
  if (between(0, 11) > 0) return between(-4, 4);
  const Integer size = Integer::power_of_two(between(0, 1) == 0 ? 31 : 63);
  const int sign = between(0, 1) * 2 - 1;
  return size * sign + between(-1, 0);
}

LinearForm Sampler::form() {
  LinearForm sum(between(-3, 3));
  for (int terms = between(1, 3); terms > 0; --terms) {
    const Var chosen = var();
    sum.add_term(chosen, between(0, 2) == 0 ? between(-3, 3) : between(0, 1) * 2 - 1);
  }
  return sum;
}

Expr Sampler::term(int depth) {
  switch (between(0, depth > 0 ? 9 : 2)) {
    case 0: return Expr::number(number());
    case 1:
    case 2: return Expr::variable(var());
    case 3:
    case 4: return to_expr(form());
    case 5: return Expr::make(Op::ite, {condition(depth - 1), term(depth - 1), term(depth - 1)});
    case 6: return Expr::make(Op::negate, {term(depth - 1)});
    default: {
      const auto op = dice_.pick(
          {Op::add, Op::subtract, Op::multiply, Op::quotient, Op::remainder, Op::div, Op::mod});
      return Expr::make(op, {term(depth - 1), term(depth - 1)});
    }
  }
}

Expr Sampler::condition(int depth) {
  switch (between(0, depth > 0 ? 11 : 5)) {
    case 0:
    case 1: return Expr::make(Op::less, {term(depth), term(depth)});
    case 2:
    case 3: return Expr::make(Op::less_equal, {term(depth), term(depth)});
    case 4: return Expr::make(Op::equal, {term(depth), term(depth)});
    case 5: {
      const Op op = between(0, 1) == 0 ? Op::remainder : Op::mod;
      const Expr rest = Expr::make(op, {to_expr(form()), Expr::number(between(2, 3))});
      return Expr::make(Op::equal, {rest, Expr::number(between(-1, 2))});
    }
    case 6:
    case 7: return Expr::make(Op::negation, {condition(depth - 1)});
    case 8: return Expr::make(Op::conjunction, {condition(depth - 1), condition(depth - 1)});
    case 9: return Expr::make(Op::disjunction, {condition(depth - 1), condition(depth - 1)});
    case 10: return Expr::make(Op::equal, {condition(depth - 1), condition(depth - 1)});
    default:
      return Expr::make(Op::ite,
                        {condition(depth - 1), condition(depth - 1), condition(depth - 1)});
  }
}

}  // namespace polycert::test
