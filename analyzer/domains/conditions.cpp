// Abstract tests and assignments for any expression, by structural recursion: a conjunction is a
// sequence of tests, a disjunction a join, and a term is purified by case splits or scratch
// variables. Tests are repeated until the state is stable, as in Granger, "Improving the Results of
// Static Analyses of Programs by Local Decreasing Iterations" (1992).
#include "analyzer/domains/conditions.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_set>

#include "analyzer/domains/operators.hpp"
#include "analyzer/domains/ranges.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

constexpr int most_local_iterations = 16;
// The number of `ite`s in one term that are split into cases. The others get a scratch variable.
constexpr int most_case_splits = 3;
// The number of those variables that are related to their conditions. The rest only get bounds.
constexpr Var most_related_choices = 3;
constexpr std::size_t first_fuel = 256;
constexpr std::size_t fuel_per_node = 32;

bool is_arithmetic(const Expr& e) {
  return is_binary_arithmetic(e.op()) || e.op() == Op::negate || e.is_comparison();
}

// An outermost subterm that is not arithmetic, such as `ite` or `select`; null if there is none.
const Expr* find_impure(const Expr& e, std::unordered_set<const void*>& seen) {
  if (e.operands().empty()) return nullptr;
  if (!is_arithmetic(e)) return &e;
  const bool forks = !e[0].operands().empty() && !e.operands().back().operands().empty();
  if (forks && !seen.insert(e.id()).second) return nullptr;
  for (const Expr& operand : e.operands()) {
    if (const Expr* found = find_impure(operand, seen)) return found;
  }
  return nullptr;
}

// Whether assuming it needs no join.
bool is_convex(const Expr& e, bool holds) {
  if (e.op() == Op::negation) return is_convex(e[0], !holds);
  if (e.is_comparison()) return holds || e.op() != Op::equal;
  return e.op() == Op::variable || e.op() == (holds ? Op::conjunction : Op::disjunction);
}

// `dividend mod modulus = rest`, with constants for the last two.
struct RemainderTest {
  LinearForm dividend;
  Integer modulus;
  Integer rest;
  bool truncates;
};

std::optional<RemainderTest> remainder_test(const Expr& equality) {
  assert(equality.op() == Op::equal);
  const bool swapped = equality[0].is_constant();
  const Expr& term = equality[swapped ? 1 : 0];
  const Expr& rest = equality[swapped ? 0 : 1];
  if (term.op() != Op::remainder && term.op() != Op::mod) return std::nullopt;
  const auto dividend = linear_form_of(term[0]);
  if (!dividend || !rest.is_constant() || !term[1].is_constant()) return std::nullopt;
  const bool truncates = term.op() == Op::remainder;
  const Integer modulus = abs(term[1].value());
  if (abs(rest.value()) >= modulus || (!truncates && rest.value() < 0)) return std::nullopt;
  return RemainderTest{*dividend, modulus, rest.value(), truncates};
}

// A remainder test is a congruence, and for a truncating one a sign, which more domains can see.
void assume_remainder(State& state, const RemainderTest& test, bool holds) {
  const LinearForm offset = test.dividend - test.rest;
  const int sign = test.truncates ? test.rest.sign() : 0;
  if (holds) return state.constrain({{{offset * sign}}, {{offset, test.modulus}}});
  State wrong_sign = state;
  wrong_sign.constrain({{{-offset * sign - 1}}, {}});
  if (Residue(0, test.modulus).includes(state.residue(offset))) {
    state.make_bottom();
  } else if (test.modulus == 2) {
    state.constrain({{}, {{offset + 1, 2}}});
  }
  state.join(wrong_sign);
}

class Evaluator {
 public:
  explicit Evaluator(const Expr& root) : root_(root) {}

  void assume(State& state, const Expr& e, bool holds) {
    assert(e.sort() == Sort::boolean);
    if (state.is_bottom() || !spend()) return;
    switch (e.op()) {
      case Op::truth:
        if (e.is_true() != holds) state.make_bottom();
        return;
      case Op::variable:
        return state.assume(equal(Expr::variable(e.var()), Expr::number(holds ? 1 : 0)));
      case Op::negation: return assume(state, e[0], !holds);
      case Op::conjunction:
      case Op::disjunction:
        return (e.op() == Op::conjunction) == holds ? assume_all(state, e.operands(), holds)
                                                    : assume_any(state, e.operands(), holds);
      case Op::ite:
        return branch(state, e[0],
                      [&](State& side, bool yes) { assume(side, e[yes ? 1 : 2], holds); });
      default: break;
    }
    if (e.is_comparison()) {
      purify(state, e, most_case_splits, [&](State& side, const Expr& pure) {
        pure.is_comparison() ? compare(side, pure, holds) : assume(side, pure, holds);
      });
    } else if (e.op() == Op::equal && e[0].sort() == Sort::boolean) {
      branch(state, e[0], [&](State& side, bool yes) { assume(side, e[1], yes == holds); });
    }
  }

  void assign(State& state, Var var, const Expr& value) {
    purify(state, as_integer(value), most_case_splits,
           [&](State& side, const Expr& pure) { side.assign(var, pure); });
  }

 private:
  using Action = std::function<void(State&, const Expr&)>;

  // Takes one step of fuel; false if none is left. Most conditions are small, so the fuel in
  // proportion to the size is computed only when the initial amount runs out.
  bool spend() {
    if (fuel_ == 0 && !std::exchange(refuelled_, true)) {
      for_each_node(root_, [&](const Expr& e) { fuel_ += fuel_per_node * e.operands().size(); });
    }
    return fuel_ > 0 && fuel_-- > 0;
  }

  void branch(State& state, const Expr& condition, const std::function<void(State&, bool)>& then) {
    State other = state;
    assume(state, condition, true);
    if (!state.is_bottom()) then(state, true);
    assume(other, condition, false);
    if (!other.is_bottom()) then(other, false);
    state.join(other);
  }

  static void iterate(State& state, const std::function<void(State&)>& step) {
    if (!state.iterates_tests()) return step(state);
    for (int round = 0; round < most_local_iterations && !state.is_bottom(); ++round) {
      const State before = state;
      step(state);
      if (state.includes(before)) return;
    }
  }

  void assume_all(State& state, const std::vector<Expr>& parts, bool holds) {
    iterate(state, [&](State& current) {
      // The parts that need a join go last, where it loses least.
      for (const bool convex : {true, false}) {
        for (const Expr& part : parts) {
          if (is_convex(part, holds) == convex) assume(current, part, holds);
        }
      }
    });
  }

  void assume_any(State& state, const std::vector<Expr>& parts, bool holds) {
    const State before = state;
    state.make_bottom();
    for (const Expr& part : parts) {
      State side = before;
      assume(side, part, holds);
      state.join(side);
    }
  }

  static void test(State& state, Op op, const Expr& a, const Expr& b) {
    const Expr comparison = Expr::make(op, {a, b});
    if (a.operands().empty() && b.operands().empty()) return state.assume(comparison);
    iterate(state, [&](State& current) { current.assume(comparison); });
  }

  static void compare(State& state, const Expr& e, bool holds) {
    assert(e.is_comparison());
    if (e.op() == Op::equal) {
      if (const auto remainder = remainder_test(e)) assume_remainder(state, *remainder, holds);
    }
    if (holds) return test(state, e.op(), e[0], e[1]);
    if (e.op() != Op::equal) {
      return test(state, e.op() == Op::less ? Op::less_equal : Op::less, e[1], e[0]);
    }
    State above = state;
    test(state, Op::less, e[0], e[1]);
    test(above, Op::less, e[1], e[0]);
    state.join(above);
  }

  // Runs `action` on versions of `e` that have arithmetic only.
  void purify(State& state, const Expr& e, int splits, const Action& action) {
    std::unordered_set<const void*> seen;
    const Expr* impure = find_impure(e, seen);
    // Folding a case may have turned a comparison into another kind of condition.
    if (!impure || (e.sort() == Sort::boolean && !e.is_comparison())) return action(state, e);
    if (impure->op() == Op::ite && splits > 0) {
      return branch(state, (*impure)[0], [&](State& side, bool yes) {
        purify(side, replaced(e, *impure, (*impure)[yes ? 1 : 2]), splits - 1, action);
      });
    }
    const Var first = next_scratch_;
    const Expr named = rewrite(e, [&](const Expr& part) { return name_if_impure(state, part); });
    action(state, named);
    std::vector<Var> scratch;
    while (next_scratch_ > first) scratch.push_back(--next_scratch_);
    state.forget(scratch);
  }

  static Expr replaced(const Expr& e, const Expr& part, const Expr& replacement) {
    return rewrite(e,
                   [&](const Expr& node) { return node.id() == part.id() ? replacement : node; });
  }

  // A scratch variable for an integer term that is not arithmetic. Its operands are pure already.
  Expr name_if_impure(State& state, const Expr& e) {
    if (e.sort() != Sort::integer || e.operands().empty() || is_arithmetic(e)) return e;
    const Var var = next_scratch_++;
    state.forget({&var, 1});
    if (e.op() != Op::ite) return Expr::variable(var);
    if (var - domain_scratch < most_related_choices) {
      branch(state, e[0], [&](State& side, bool yes) { side.assign(var, e[yes ? 1 : 2]); });
    } else if (const auto a = linear_form_of(e[1]), b = linear_form_of(e[2]); a && b) {
      const Interval range = state.bounds(*a).join(state.bounds(*b));
      state.constrain({confining(LinearForm::variable(var), range), {}});
    }
    return Expr::variable(var);
  }

  const Expr& root_;
  std::size_t fuel_ = first_fuel;
  bool refuelled_ = false;
  Var next_scratch_ = domain_scratch;
};

}  // namespace

void assume(State& state, const Expr& condition, bool holds) {
  Evaluator(condition).assume(state, condition, holds);
}

void assign(State& state, Var var, const Expr& value) {
  const bool is_tracked = value.sort() == Sort::integer || value.sort() == Sort::boolean;
  if (!is_tracked || value.op() == Op::select) return state.forget({&var, 1});
  Evaluator(value).assign(state, var, value);
}

bool entails(const State& state, const Expr& condition) {
  if (const auto constraint = constraint_of(condition)) {
    return allowed_by(*constraint).includes(state.bounds(constraint->form));
  }
  State violating = state;
  assume(violating, condition, false);
  return violating.is_bottom();
}

}  // namespace polycert
