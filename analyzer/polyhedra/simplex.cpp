// The primal simplex method on a tableau of integers, with no rounding. The first phase satisfies
// one violated inequality at a time, and keeps those already satisfied. Pivots follow the
// least-index rule, which cannot cycle: Bland, "New Finite Pivoting Rules for the Simplex Method"
// (1977).
#include "analyzer/polyhedra/simplex.hpp"

#include <cassert>

namespace polycert::polyhedra {

Simplex::Simplex(const System& constraints)
    : tableau_(constraints.columns() + constraints.linear.rows() + constraints.conic.rows()),
      first_inequality_(constraints.columns() + constraints.linear.rows()),
      nonbasic_(constraints.columns(), free_variable),
      enforced_(tableau_.columns(), false) {
  for (std::size_t i = 0; i < constraints.columns(); ++i) tableau_.append_unit(i);
  std::size_t slack = constraints.columns();
  constraints.for_each([&](Row row, bool) {
    for (std::size_t i = 0; i < row.size; ++i) {
      if (row[i] != 0) tableau_.set(i, slack, row.at(i));
    }
    ++slack;
  });
  start_ = find_point(constraints.linear.rows());
}

bool Simplex::is_well_formed() const {
  if (tableau_.cell(0, 0) <= 0) return false;
  for (std::size_t i = 1; i < tableau_.rows(); ++i) {
    if (tableau_.cell(i, 0) != 0) return false;
  }
  for (std::size_t slack = first_inequality_; slack < tableau_.columns(); ++slack) {
    if (enforced_[slack] && tableau_.cell(0, slack) < 0) return false;
  }
  return true;
}

void Simplex::reset_work() { work_left_ = 4'000'000; }

Simplex::Outcome Simplex::find_point(std::size_t equalities) {
  reset_work();
  for (std::size_t slack = first_inequality_ - equalities; slack < first_inequality_; ++slack) {
    if (const std::size_t direction = choose_entering({nullptr, slack, 1})) {
      pivot(direction, slack);
      tableau_.remove(direction);
    } else if (tableau_.cell(0, slack) != 0) {
      return Outcome::optimal;
    }
  }
  std::fill(nonbasic_.begin(), nonbasic_.end(), free_variable);
  for (std::size_t slack = first_inequality_; slack < tableau_.columns(); ++slack) {
    if (tableau_.cell(0, slack) < 0) {
      const Outcome outcome = maximize({nullptr, slack, 1}, Goal::satisfy);
      if (outcome != Outcome::reached) return outcome;
    }
    enforced_[slack] = true;
  }
  return Outcome::reached;
}

Simplex::Outcome Simplex::maximize(const Objective& objective, Goal goal) {
  while (work_left_ > 0) {
    const std::size_t direction = choose_entering(objective);
    if (direction == 0) return Outcome::optimal;
    const std::size_t slack = ratio_test(direction);
    if (goal == Goal::satisfy &&
        (slack == 0 || !has_smaller_ratio(direction, slack, objective.column))) {
      pivot(direction, objective.column);
      return Outcome::reached;
    }
    if (goal == Goal::probe && (slack == 0 || tableau_.cell(0, slack) != 0)) {
      return Outcome::improvable;
    }
    if (slack == 0) return Outcome::unbounded;
    pivot(direction, slack);
  }
  return Outcome::gave_up;
}

// Bland's rule. A free variable may move either way, so its direction is negated if that improves.
std::size_t Simplex::choose_entering(const Objective& objective) {
  Values slopes;
  if (objective.form) tableau_.multiply(*objective.form, slopes);
  std::size_t best = 0;
  for (std::size_t i = 1; i < tableau_.rows(); ++i) {
    const Cell slope =
        objective.sign * (objective.form ? slopes[i] : tableau_.cell(i, objective.column));
    if (slope == 0) continue;
    if (nonbasic_[i] == free_variable || !enforced_[nonbasic_[i]]) {
      if (slope < 0) tableau_.negate(i);
      nonbasic_[i] = free_variable;
      return i;
    }
    if (slope > 0 && (best == 0 || nonbasic_[i] < nonbasic_[best])) best = i;
  }
  return best;
}

std::size_t Simplex::ratio_test(std::size_t direction) const {
  std::size_t first = 0;
  for (std::size_t slack = first_inequality_; slack < tableau_.columns(); ++slack) {
    if (tableau_.cell(direction, slack) >= 0 || !enforced_[slack]) continue;
    if (tableau_.cell(0, slack) == 0) return slack;
    if (first == 0 || has_smaller_ratio(direction, slack, first)) first = slack;
  }
  return first;
}

bool Simplex::has_smaller_ratio(std::size_t direction, std::size_t slack, std::size_t other) const {
  const Row values = tableau_[0];
  const Row slopes = tableau_[direction];
  return is_less(values.at(slack).abs(), slopes.at(slack).abs(), values.at(other).abs(),
                 slopes.at(other).abs());
}

void Simplex::pivot(std::size_t direction, std::size_t slack) {
  assert(direction > 0 && tableau_.cell(direction, slack) != 0);
  if (tableau_.cell(direction, slack) < 0) tableau_.negate(direction);
  std::size_t touched = 1;
  for (std::size_t i = 0; i < tableau_.rows(); ++i) touched += tableau_.cell(i, slack) != 0;
  work_left_ -= touched * tableau_.columns() * (tableau_.is_narrow() ? 1 : 20);
  eliminate(tableau_, slack, tableau_, direction);
  tableau_.collect_garbage();
  nonbasic_[direction] = slack;
  assert(is_well_formed());
}

std::optional<Fraction> Simplex::maximum(Row form, int sign) {
  assert(sign == 1 || sign == -1);
  reset_work();
  if (start_ != Outcome::reached || maximize({&form, 0, sign}, Goal::optimum) != Outcome::optimal) {
    return std::nullopt;
  }
  Values values;
  tableau_.multiply(form, values);
  return Fraction::reduced(values.at(0).integer() * sign, tableau_[0].at(0).integer());
}

Indices Simplex::implicit_equalities() {
  Indices found;
  if (start_ != Outcome::reached) return found;
  reset_work();
  for (std::size_t slack = first_inequality_; slack < tableau_.columns(); ++slack) {
    if (tableau_.cell(0, slack) == 0 &&
        maximize({nullptr, slack, 1}, Goal::probe) == Outcome::optimal) {
      found.push_back(slack - first_inequality_);
    }
  }
  return found;
}

// Minimizes each slack, and lifts its bound. The inequality is redundant if the slack cannot fall.
Indices Simplex::drop_redundant() {
  Indices found;
  if (start_ != Outcome::reached) return found;
  reset_work();
  for (std::size_t slack = first_inequality_; slack < tableau_.columns(); ++slack) {
    const Objective negated_slack{nullptr, slack, -1};
    if (maximize(negated_slack, Goal::optimum) != Outcome::optimal) break;
    enforced_[slack] = false;
    if (maximize(negated_slack, Goal::probe) == Outcome::optimal) {
      found.push_back(slack - first_inequality_);
    } else {
      enforced_[slack] = true;
    }
  }
  return found;
}

}  // namespace polycert::polyhedra
