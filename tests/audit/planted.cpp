#include "tests/audit/planted.hpp"

#include "analyzer/domains/catalog.hpp"
#include "analyzer/domains/conditions.hpp"

namespace polycert::test {

namespace {

class Planted {
 public:
  Planted(Fault fault, State inner) : fault_(fault), inner_(std::move(inner)) {}

  bool is_bottom() const { return inner_.is_bottom(); }
  void make_bottom() { inner_.make_bottom(); }
  void constrain(const Facts& facts) { inner_.constrain(facts); }
  Facts facts() const { return inner_.facts(); }
  Expr formula() const { return inner_.formula(); }

  bool includes(const Planted& other) const {
    if (fault_ != Fault::inclusion_by_one_variable) return inner_.includes(other.inner_);
    return inner_.bounds(first_).includes(other.inner_.bounds(first_));
  }
  void join(const Planted& other) {
    if (fault_ != Fault::join_misses_operand) inner_.join(other.inner_);
  }
  void meet(const Planted& other) {
    // Only between values that both speak of one variable, or the audit could not build operands.
    const bool overlaps = !bounds(first_).is_top() && !other.bounds(first_).is_top();
    if (fault_ == Fault::meet_loses_states && overlaps) return make_bottom();
    if (fault_ != Fault::meet_misses_operand || !overlaps) inner_.meet(other.inner_);
  }
  void widen(const Planted& larger, const Thresholds& thresholds) {
    if (fault_ != Fault::widening_misses_operand) inner_.widen(larger.inner_, thresholds);
  }
  void forget(std::span<const Var> vars) {
    if (fault_ != Fault::forgetting_does_nothing) inner_.forget(vars);
  }

  void assign(Var var, const Expr& e) {
    inner_.assign(var, misread(e));
    if (fault_ != Fault::saturated_results || inner_.bounds(LinearForm::variable(var)).is_top())
      return;
    const Interval range = inner_.bounds(LinearForm::variable(var));
    if (range.upper)
      inner_.assume(less(Expr::variable(var), Expr::number(Integer::power_of_two(63))));
  }
  void assume(const Expr& e) {
    const bool tightens = fault_ == Fault::bound_off_by_one && e.op() == Op::less_equal;
    inner_.assume(tightens ? Expr::make(Op::less, e.operands()) : e);
    if (fault_ == Fault::factor_never_zero && e[0].op() == Op::multiply) {
      polycert::assume(inner_, equal(e[0][1], Expr::number(0)), false);
    }
  }
  void reduce() {
    const std::optional<Integer> upper = inner_.bounds(first_).upper;
    if (fault_ != Fault::reduction_cuts_a_bound || !upper) return;
    inner_.constrain({{Constraint::at_most(first_, *upper - 1)}, {}});
  }
  Interval bounds(const LinearForm& form) const {
    Interval range = inner_.bounds(form);
    if (fault_ == Fault::bounds_too_tight && range.lower) *range.lower += 1;
    return range;
  }

 private:
  Expr misread(const Expr& root) const {
    return rewrite(root, [&](const Expr& e) {
      if (fault_ == Fault::floor_division && e.op() == Op::quotient)
        return Expr::make(Op::div, e.operands());
      if (fault_ == Fault::positive_remainder && e.op() == Op::remainder)
        return Expr::make(Op::mod, e.operands());
      if (fault_ == Fault::swapped_subtraction && e.op() == Op::subtract) return e[1] - e[0];
      if (fault_ != Fault::wrapped_coefficients || e.op() != Op::number) return e;
      const Integer half = Integer::power_of_two(31);
      return Expr::number(euclid_mod(e.value() + half, half * 2) - half);
    });
  }

  Fault fault_;
  State inner_;
  LinearForm first_ = LinearForm::variable(0);
};

}  // namespace

State planted(Fault fault, const std::string& domain) {
  return State(Planted(fault, *make_domain(domain)));
}

}  // namespace polycert::test
