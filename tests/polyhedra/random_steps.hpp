// Seeded random kernel calls.
#pragma once

#include <random>

#include "benchmarks/kernel/replay/trace.hpp"

namespace polycert::test {

struct Shape {
  std::vector<Var> vars;
  std::size_t cluster;       // Most forms keep within one run of this many variables.
  int most_terms;            // In one form.
  int huge_percent = 0;      // Of the numbers, those near 2^31, 2^62, 2^63, 2^64 or 2^127.
  int most_constraints = 4;  // In one meet.
};

class RandomSteps {
 public:
  static constexpr std::size_t registers = 4;

  RandomSteps(Shape shape, unsigned seed) : shape_(std::move(shape)), random_(seed) {}

  // A few steps that are legal in this state. The last one changes or asks about its target.
  std::vector<replay::Step> next(const std::vector<Polyhedron>& state);

 private:
  int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  bool chance(int percent) { return between(0, 99) < percent; }
  Var var() { return shape_.vars[random_() % shape_.vars.size()]; }
  Integer number(int range);
  LinearForm form();
  std::vector<Constraint> constraints(int count);
  std::vector<Constraint> box();
  std::vector<std::pair<Var, Var>> renaming(const Polyhedron& polyhedron);

  Shape shape_;
  std::mt19937 random_;
};

}  // namespace polycert::test
