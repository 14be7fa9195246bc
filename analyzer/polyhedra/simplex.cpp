#include "analyzer/polyhedra/simplex.hpp"

namespace polycert::polyhedra {

Simplex::Simplex(const System& constraints)
    : tableau_(constraints.columns() + constraints.linear.rows() + constraints.conic.rows()),
      first_inequality_(constraints.columns() + constraints.linear.rows()),
      leaves_(constraints.columns(), unattached),
      enforced_(tableau_.columns(), false) {
  for (std::size_t i = 0; i < constraints.columns(); ++i) tableau_.append_unit(i);
  std::size_t wall = constraints.columns();
  constraints.for_each([&](Row row, bool) {
    for (std::size_t i = 0; i < row.size; ++i) {
      if (row[i] != 0) tableau_.set(i, wall, row.at(i));
    }
    ++wall;
  });
  start_ = find_point(constraints.linear.rows());
}

void Simplex::refuel() { fuel_ = 4'000'000; }

Simplex::Outcome Simplex::find_point(std::size_t equalities) {
  refuel();
  for (std::size_t wall = first_inequality_ - equalities; wall < first_inequality_; ++wall) {
    if (const std::size_t direction = choose_direction({nullptr, wall, 1})) {
      pivot(direction, wall);
      tableau_.remove(direction);
    } else if (tableau_.cell(0, wall) != 0) {
      return Outcome::optimal;
    }
  }
  std::fill(leaves_.begin(), leaves_.end(), unattached);
  for (std::size_t wall = first_inequality_; wall < tableau_.columns(); ++wall) {
    if (tableau_.cell(0, wall) < 0) {
      const Outcome outcome = climb({nullptr, wall, 1}, Goal::satisfy);
      if (outcome != Outcome::reached) return outcome;
    }
    enforced_[wall] = true;
  }
  return Outcome::reached;
}

Simplex::Outcome Simplex::climb(const Objective& objective, Goal goal) {
  while (fuel_ > 0) {
    const std::size_t direction = choose_direction(objective);
    if (direction == 0) return Outcome::optimal;
    const std::size_t wall = first_wall_hit(direction);
    if (goal == Goal::satisfy && (wall == 0 || !hits_sooner(direction, wall, objective.column))) {
      pivot(direction, objective.column);
      return Outcome::reached;
    }
    if (goal == Goal::probe && (wall == 0 || tableau_.cell(0, wall) != 0)) {
      return Outcome::improvable;
    }
    if (wall == 0) return Outcome::unbounded;
    pivot(direction, wall);
  }
  return Outcome::gave_up;
}

// A direction that leaves no wall may be taken either way, and is turned to improve.
std::size_t Simplex::choose_direction(const Objective& objective) {
  Values slopes;
  if (objective.form) tableau_.multiply(*objective.form, slopes);
  std::size_t best = 0;
  for (std::size_t i = 1; i < tableau_.rows(); ++i) {
    const Cell slope =
        objective.sign * (objective.form ? slopes[i] : tableau_.cell(i, objective.column));
    if (slope == 0) continue;
    if (leaves_[i] == unattached || !enforced_[leaves_[i]]) {
      if (slope < 0) tableau_.negate(i);
      leaves_[i] = unattached;
      return i;
    }
    if (slope > 0 && (best == 0 || leaves_[i] < leaves_[best])) best = i;
  }
  return best;
}

std::size_t Simplex::first_wall_hit(std::size_t direction) const {
  std::size_t first = 0;
  for (std::size_t wall = first_inequality_; wall < tableau_.columns(); ++wall) {
    if (tableau_.cell(direction, wall) >= 0 || !enforced_[wall]) continue;
    if (tableau_.cell(0, wall) == 0) return wall;
    if (first == 0 || hits_sooner(direction, wall, first)) first = wall;
  }
  return first;
}

bool Simplex::hits_sooner(std::size_t direction, std::size_t wall, std::size_t other) const {
  const Row gaps = tableau_[0];
  const Row speeds = tableau_[direction];
  return is_less(gaps.at(wall).abs(), speeds.at(wall).abs(), gaps.at(other).abs(),
                 speeds.at(other).abs());
}

void Simplex::pivot(std::size_t direction, std::size_t wall) {
  if (tableau_.cell(direction, wall) < 0) tableau_.negate(direction);
  std::size_t touched = 1;
  for (std::size_t i = 0; i < tableau_.rows(); ++i) touched += tableau_.cell(i, wall) != 0;
  fuel_ -= touched * tableau_.columns() * (tableau_.is_narrow() ? 1 : 20);
  eliminate(tableau_, wall, tableau_, direction);
  tableau_.collect_garbage();
  leaves_[direction] = wall;
}

std::optional<Fraction> Simplex::maximum(Row form, int sign) {
  refuel();
  if (start_ != Outcome::reached || climb({&form, 0, sign}, Goal::optimum) != Outcome::optimal) {
    return std::nullopt;
  }
  Values values;
  tableau_.multiply(form, values);
  return Fraction::reduced(values.at(0).integer() * sign, tableau_[0].at(0).integer());
}

Indices Simplex::implicit_equalities() {
  Indices found;
  if (start_ != Outcome::reached) return found;
  refuel();
  for (std::size_t wall = first_inequality_; wall < tableau_.columns(); ++wall) {
    if (tableau_.cell(0, wall) == 0 && climb({nullptr, wall, 1}, Goal::probe) == Outcome::optimal) {
      found.push_back(wall - first_inequality_);
    }
  }
  return found;
}

// Goes to the wall, takes it away, and sees whether the point could then move past it.
Indices Simplex::drop_redundant() {
  Indices found;
  if (start_ != Outcome::reached) return found;
  refuel();
  for (std::size_t wall = first_inequality_; wall < tableau_.columns(); ++wall) {
    const Objective outwards{nullptr, wall, -1};
    if (climb(outwards, Goal::optimum) != Outcome::optimal) break;
    enforced_[wall] = false;
    if (climb(outwards, Goal::probe) == Outcome::optimal) {
      found.push_back(wall - first_inequality_);
    } else {
      enforced_[wall] = true;
    }
  }
  return found;
}

}  // namespace polycert::polyhedra
