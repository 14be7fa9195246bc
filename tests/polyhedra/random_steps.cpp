#include "tests/polyhedra/random_steps.hpp"

#include <algorithm>
#include <array>

namespace polycert::test {

using replay::Call;
using replay::Step;

Integer RandomSteps::number(int range) {
  if (!chance(shape_.huge_percent)) return between(-range, range);
  const Integer power = Integer::power_of_two(std::array{31, 61, 62, 63, 64, 127}[between(0, 5)]);
  const Integer size = power + between(-2, 2);
  return chance(50) ? size : -size;
}

LinearForm RandomSteps::form() {
  const std::size_t first = random_() % shape_.vars.size() / shape_.cluster * shape_.cluster;
  LinearForm result(number(6));
  for (int terms = between(1, shape_.most_terms); terms > 0; --terms) {
    const Var near = shape_.vars[(first + random_() % shape_.cluster) % shape_.vars.size()];
    const Var chosen = chance(95) ? near : var();
    result.add_term(chosen, number(chance(60) ? 1 : 3));
  }
  return result;
}

// Most hold near the origin, so that not everything becomes empty.
std::vector<Constraint> RandomSteps::constraints(int count) {
  std::vector<Constraint> result;
  for (int i = 0; i < count; ++i) {
    Constraint constraint{form(), chance(8)};
    if (chance(85)) constraint.form.set_constant(abs(constraint.form.constant()));
    result.push_back(constraint);
    if (chance(4)) result.push_back({-constraint.form});
  }
  return result;
}

std::vector<Constraint> RandomSteps::box() {
  std::vector<Constraint> result;
  for (const Var var : shape_.vars) {
    const Integer low = number(3);
    const LinearForm x = LinearForm::variable(var);
    if (chance(85)) result.push_back(Constraint::at_least(x, low));
    if (chance(75))
      result.push_back(Constraint::at_most(x, low + (chance(60) ? 0 : between(1, 5))));
  }
  return result;
}

// A cycle, or a chain that ends in an unconstrained variable.
std::vector<std::pair<Var, Var>> RandomSteps::renaming(const Polyhedron& polyhedron) {
  std::vector<Var> chain;
  for (int i = between(2, 5); i > 0; --i) {
    if (const Var next = var(); std::ranges::count(chain, next) == 0) chain.push_back(next);
  }
  std::vector<std::pair<Var, Var>> pairs;
  for (std::size_t i = 0; i + 1 < chain.size(); ++i) pairs.emplace_back(chain[i], chain[i + 1]);
  if (std::ranges::count(polyhedron.variables(), chain.back()) != 0) {
    pairs.emplace_back(chain.back(), chain.front());
  }
  return pairs;
}

std::vector<Step> RandomSteps::next(const std::vector<Polyhedron>& state) {
  const std::size_t a = random_() % registers;
  const std::size_t b = (a + 1 + random_() % (registers - 1)) % registers;
  const int kind = between(0, state[a].is_empty() ? 30 : 99);
  if (kind < 2) return {{Call::universe, a}, {Call::meet_constraints, a, 0, constraints(5)}};
  if (kind < 8) return {{Call::universe, a}, {Call::meet_constraints, a, 0, box()}};
  if (kind < 18) return {{Call::copy, a, b}};
  if (kind < 21) return {{Call::includes, a, b}};
  if (kind < 24) return {{Call::entails, a, 0, {constraints(1).front()}}};
  if (kind < 27) return {{Call::meet, a, b}};
  if (kind < 29) {
    return {{Call::join, b, a}, {Call::widen, a, b, constraints(chance(50) ? 0 : 12)}};
  }
  if (kind < 42) return {{Call::join, a, b}};
  if (kind < 56) {
    return {{Call::meet_constraints, a, 0, constraints(between(1, shape_.most_constraints))}};
  }
  if (kind < 63) return {{Call::assign, a, 0, {}, {var()}, form()}};
  if (kind < 68) return {{Call::preimage, a, 0, {}, {var()}, form()}};
  if (kind < 73)
    return {{Call::forget,
             a,
             0,
             {},
             chance(60) ? std::vector{var()} : std::vector{var(), var(), var()}}};
  if (kind < 77) return {{Call::rename, a, 0, {}, {}, {}, renaming(state[a])}};
  if (kind < 81) return {{Call::tighten, a, 0, replay::tightening_cuts(state[a])}};
  if (kind < 86) return {{Call::bounds, a, 0, {}, {}, form()}};
  // One turn of a loop: the two sides then share most of their blocks.
  const Var counter = var();
  std::vector<Step> turn{
      {Call::copy, b, a},
      {Call::assign, b, 0, {}, {counter}, LinearForm::variable(counter) + number(2)},
      {Call::join, b, a}};
  if (kind < 93) turn.push_back({Call::widen, a, b, constraints(chance(50) ? 0 : 12)});
  return turn;
}

}  // namespace polycert::test
