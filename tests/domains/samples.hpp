// Random expressions, and their concrete meaning.
#pragma once

#include "analyzer/ir/expr.hpp"
#include "analyzer/numeric/dice.hpp"

namespace polycert::test {

constexpr Var variable_count = 3;
using Point = std::vector<Integer>;

// A condition gives 0 or 1. Nothing for a division by zero.
std::optional<Integer> value_at(const Expr& e, const Point& point);
bool holds_at(const Expr& condition, const Point& point);
// Those in which the condition holds.
std::vector<Point> satisfying(const Expr& condition, const std::vector<Point>& points);
// All points whose coordinates lie in [-radius, radius].
std::vector<Point> cube(int radius);

class Sampler {
 public:
  explicit Sampler(unsigned seed) : dice_(seed) {}

  int between(int least, int most) { return static_cast<int>(dice_.between(least, most)); }
  Var var() { return between(0, variable_count - 1); }
  // Mostly small; now and then near the end of a word.
  Integer number();
  LinearForm form();
  Expr term(int depth);
  Expr condition(int depth);

 private:
  Dice dice_;
};

}  // namespace polycert::test
