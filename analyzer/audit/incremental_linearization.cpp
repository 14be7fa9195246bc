#include "analyzer/audit/incremental_linearization.hpp"

#include <algorithm>

#include "analyzer/audit/arithmetic.hpp"

#include "analyzer/domains/domain.hpp"
#include "analyzer/ir/inspect.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::audit {

namespace {

Expr number(const Integer& value) { return Expr::number(value); }
Expr implies(const Expr& premise, const Expr& conclusion) { return !premise || conclusion; }
Expr divides(const Integer& modulus, const Expr& e) {
  if (modulus == 1) return Expr::truth(true);
  return equal(Expr::fold(Op::mod, {e, number(modulus)}), number(0));
}

// (left - x) * (right - y), which is linear given `value`, the product of the first two.
Expr offset_product(const Expr& left, const Expr& right, const Expr& value, const Integer& x,
                    const Integer& y) {
  return value - number(y) * left - number(x) * right + number(x * y);
}

// The rule of signs for that product: the tangent plane at (x, y).
Expr tangent(const Expr& left, const Expr& right, const Expr& value, const Integer& x,
             const Integer& y) {
  const Expr offset = offset_product(left, right, value, x, y);
  const Expr left_below = less(left, number(x));
  const Expr left_above = less(number(x), left);
  const Expr right_below = less(right, number(y));
  const Expr right_above = less(number(y), right);
  return equal(less(number(0), offset),
               (left_above && right_above) || (left_below && right_below)) &&
         equal(less(offset, number(0)), (left_above && right_below) || (left_below && right_above));
}

}  // namespace

IncrementalLinearization::IncrementalLinearization(const std::vector<Expr>& roots) {
  roots_ = rewrite(roots, [this](const Expr& e) { return purified(e); });
  if (is_exact()) return;
  for (const Expr& root : roots_) for_each_node(root, [&](const Expr& e) { note_constants(e); });
}

Expr IncrementalLinearization::fresh() { return Expr::variable(engine_scratch + next_++); }

Expr IncrementalLinearization::purified(const Expr& e) {
  if (!is_arithmetic(e)) return e;
  if (std::ranges::all_of(e.operands(), &Expr::is_constant))
    return Expr::fold(e.op(), e.operands());
  if (e.op() == Op::multiply && !e[0].is_constant() && !e[1].is_constant()) {
    return product(e[0], e[1]);
  }
  if (!e.is_division() || e[1].is_constant()) return e;
  const bool truncates = e.op() == Op::quotient || e.op() == Op::remainder;
  const Division parts = division(truncates, e[0], e[1]);
  return e.op() == Op::quotient || e.op() == Op::div ? parts.quotient : parts.remainder;
}

Expr IncrementalLinearization::product(const Expr& left, const Expr& right) {
  for (const Product& known : products_) {
    if ((known.left.id() == left.id() && known.right.id() == right.id()) ||
        (known.left.id() == right.id() && known.right.id() == left.id())) {
      return known.value;
    }
  }
  Expr value = fresh();
  products_.push_back({left, right, value});
  definitions_.push_back(tangent(left, right, value, 0, 0));
  return value;
}

IncrementalLinearization::Division IncrementalLinearization::division(bool truncates,
                                                                      const Expr& dividend,
                                                                      const Expr& divisor) {
  for (const Division& known : divisions_) {
    if (known.truncates == truncates && known.dividend.id() == dividend.id() &&
        known.divisor.id() == divisor.id()) {
      return known;
    }
  }
  const Division parts{truncates, dividend, divisor, fresh(), fresh()};
  const Expr zero = number(0);
  const Expr size = truncates ? ite(less(dividend, zero), zero - parts.remainder, parts.remainder)
                              : parts.remainder;
  const Expr holds = equal(dividend, product(divisor, parts.quotient) + parts.remainder) &&
                     less_equal(zero, size) && (less(size, divisor) || less(size, zero - divisor));
  definitions_.push_back(implies(!equal(divisor, zero), holds));
  return divisions_.emplace_back(parts);
}

void IncrementalLinearization::note_constants(const Expr& e) {
  if (e.is_division() && e[1].is_constant() && e[1].value() != 0) moduli_.insert(abs(e[1].value()));
  const std::optional<Constraint> constraint = constraint_of(e);
  if (!constraint || constraint->form.terms().size() != 1) return;
  const auto& [var, coefficient] = constraint->form.terms()[0];
  const Integer bound = -constraint->form.constant() / coefficient;
  tangent_points_[var].insert({bound - 1, bound, bound + 1});
}

std::set<Integer> IncrementalLinearization::tangent_points_near(const Expr& factor,
                                                                const Integer& value) const {
  std::set<Integer> near{0, value.sign()};
  const auto known =
      factor.op() == Op::variable ? tangent_points_.find(factor.var()) : tangent_points_.end();
  if (known == tangent_points_.end()) return near;
  const auto above = known->second.lower_bound(value);
  if (above != known->second.end()) near.insert(*above);
  if (above != known->second.begin()) near.insert(*std::prev(above));
  return near;
}

// Lemmas at the formula's own constants and moduli settle whole regions, so they come first.
void IncrementalLinearization::refute(const Product& product, const Integer& left,
                                      const Integer& right, const Integer& value,
                                      std::vector<Expr>& lemmas) const {
  const auto& [a, b, p] = product;
  const std::size_t known = lemmas.size();
  for (const Integer& x : tangent_points_near(a, left)) {
    for (const Integer& y : tangent_points_near(b, right)) {
      const Integer offset = value - y * left - x * right + x * y;
      if (offset.sign() != (left - x).sign() * (right - y).sign()) {
        lemmas.push_back(tangent(a, b, p, x, y));
      }
    }
  }
  for (const Integer& m : moduli_) {
    for (const Integer& n : moduli_) {
      if ((value - left * right) % (m * n) == 0) continue;
      // A lemma for smaller values excludes more models.
      if (m != 1 && n != 1 &&
          ((value - left * right) % m != 0 || (value - left * right) % n != 0)) {
        continue;
      }
      const Integer x = euclid_mod(left, m);
      const Integer y = euclid_mod(right, n);
      lemmas.push_back(implies(divides(m, a - number(x)) && divides(n, b - number(y)),
                               divides(m * n, offset_product(a, b, p, x, y))));
    }
  }
  if (lemmas.size() == known) lemmas.push_back(tangent(a, b, p, left, right));
}

IncrementalLinearization::Refinement IncrementalLinearization::refine(
    Solver& solver, bool pins_left_factors) const {
  Refinement refinement;
  for (const Product& product : products_) {
    const Integer left = solver.value(product.left);
    const Integer right = solver.value(product.right);
    const Integer value = solver.value(product.value);
    if (value != left * right) refute(product, left, right, value, refinement.lemmas);
    const Expr fixed = number(pins_left_factors ? left : right);
    refinement.pinned =
        refinement.pinned && equal(pins_left_factors ? product.left : product.right, fixed) &&
        equal(product.value, fixed * (pins_left_factors ? product.right : product.left));
  }
  return refinement;
}

}  // namespace polycert::audit
