// Workloads of a few large operations: conversions, hulls and projections.
#include <numeric>

#include "benchmarks/kernel/recorded.hpp"
#include "benchmarks/kernel/workloads.hpp"

namespace polycert::bench {

namespace {

using Constraints = std::vector<Constraint>;

LinearForm random_form(Dice& dice, Var dimensions, int range) {
  LinearForm form;
  for (Var var = 0; var < dimensions; ++var) form.add_term(var, dice.between(-range, range));
  return form;
}

// Each lies at about the same distance from the origin, so few are redundant.
Constraints random_constraints(Dice& dice, Var dimensions, int count) {
  Constraints constraints;
  for (int i = 0; i < count; ++i) {
    constraints.push_back({random_form(dice, dimensions, 9) + dice.between(40, 60)});
  }
  return constraints;
}

Recorded cut(Recorded polyhedron, const Constraints& constraints) {
  polyhedron.meet(constraints);
  return polyhedron;
}

// The minimal constraints, and an extent, which takes every generator to find.
replay::Trace ask_for_both_descriptions(const Recorded& polyhedron) {
  polyhedron.constraints();
  polyhedron.bounds(x(0) - x(1));
  return polyhedron.trace();
}

Traces repeat(int count, auto make) {
  Dice dice;
  Traces traces;
  for (int i = 0; i < count; ++i) traces.push_back(ask_for_both_descriptions(make(dice)));
  return traces;
}

// t, t², t³, ...
std::vector<Integer> moments(int t, Var dimensions) {
  std::vector<Integer> powers{t};
  while (powers.size() < dimensions) powers.push_back(powers.back() * t);
  return powers;
}

}  // namespace

Traces random_polytopes(int count, Var dimensions, int constraints) {
  return repeat(count, [&](Dice& dice) {
    return cut({}, random_constraints(dice, dimensions, constraints));
  });
}

// Coefficients of 40 bits, so the vertices have some 40 bits for each dimension.
Traces huge_polytopes(int count, Var dimensions, int constraints) {
  return repeat(count, [&](Dice& dice) {
    Constraints rows = random_constraints(dice, dimensions, constraints);
    for (Constraint& row : rows) {
      row.form = row.form * Integer::power_of_two(37) + random_form(dice, dimensions, 1 << 29);
    }
    return cut({}, rows);
  });
}

Traces cut_cubes(int count, Var dimensions, int cuts) {
  return repeat(count, [&](Dice& dice) {
    Constraints rows;
    for (Var var = 0; var < dimensions; ++var) {
      rows.push_back(Constraint::at_least(x(var), -10));
      rows.push_back(Constraint::at_most(x(var), 10));
    }
    for (int i = 0; i < cuts; ++i) {
      rows.push_back({random_form(dice, dimensions, 3) + dice.between(50, 90)});
    }
    return cut({}, rows);
  });
}

// The hull of points on the moment curve, which has as many facets as any.
Traces cyclic_polytope(Var dimensions, int points) {
  const Recorded universe;
  Recorded hull = cut(universe, {{-1}});
  for (int i = 0; i < points; ++i) {
    const std::vector<Integer> coordinates = moments(i - points / 2, dimensions);
    Constraints point;
    for (Var var = 0; var < dimensions; ++var) {
      point.push_back(Constraint::equal(x(var), coordinates[var]));
    }
    hull.join(cut(universe, point));
  }
  return {ask_for_both_descriptions(hull)};
}

// Its polar about the centroid, which has as many vertices as any.
Traces dual_cyclic_polytope(Var dimensions, int constraints) {
  std::vector<LinearForm> points(constraints);
  LinearForm sum;
  for (int i = 0; i < constraints; ++i) {
    const std::vector<Integer> coordinates = moments(i - constraints / 2, dimensions);
    for (Var var = 0; var < dimensions; ++var) points[i].add_term(var, coordinates[var]);
    sum = sum + points[i];
  }
  Constraints rows;
  for (const LinearForm& point : points) {
    rows.push_back(Constraint::at_most(point * constraints - sum, constraints));
  }
  return {ask_for_both_descriptions(cut({}, rows))};
}

Traces hulls(int count, Var dimensions, int constraints) {
  return repeat(count, [&](Dice& dice) {
    const Recorded universe;
    const auto operand = [&] {
      Constraints rows;
      LinearForm sum;
      for (Var var = 0; var < dimensions; ++var) {
        rows.push_back(Constraint::at_least(x(var), dice.between(-9, -1)));
        sum = sum + x(var);
      }
      rows.push_back(Constraint::at_most(sum, dice.between(5, 20)));
      while (std::ssize(rows) < constraints) {
        rows.push_back({random_form(dice, dimensions, 2) + dice.between(5, 20)});
      }
      return cut(universe, rows);
    };
    Recorded hull = operand();
    hull.join(operand());
    return hull;
  });
}

Traces projections(int count, Var dimensions, int constraints, Var kept) {
  std::vector<Var> dropped(dimensions - kept);
  std::iota(dropped.begin(), dropped.end(), kept);
  return repeat(count, [&](Dice& dice) {
    Recorded polyhedron = cut({}, random_constraints(dice, dimensions, constraints));
    polyhedron.forget(dropped);
    return polyhedron;
  });
}

}  // namespace polycert::bench
