// The checking functions of grids and octagons reject each kind of damage. They are compiled into
// every build, so these tests do not depend on assertions being on.
#include <catch2/catch.hpp>

#include "analyzer/domains/grid.hpp"
#include "analyzer/domains/octagon.hpp"

namespace polycert {

struct GridInternals {
  static auto& vars(Grid& grid) { return grid.vars_; }
  static auto& point(Grid& grid) { return grid.point_; }
  static auto& basis(Grid& grid) { return grid.basis_; }
};

struct OctagonInternals {
  using Literal = Octagon::Literal;

  static void set_upper(Octagon& octagon, Literal a, const Integer& limit) {
    octagon.edit(a, [&](Octagon::Row& row) { row.upper = limit; });
  }
  // Only as a + b, not as b + a.
  static void set_sum(Octagon& octagon, Literal a, Literal b, const Integer& limit) {
    octagon.edit(a, [&](Octagon::Row& row) { row.partners[b] = limit; });
  }
};

}  // namespace polycert

using namespace polycert;

TEST_CASE("a grid that is not in Hermite normal form is rejected") {
  const LinearForm x = LinearForm::variable(0);
  const LinearForm y = LinearForm::variable(1);
  Grid grid;
  grid.meet(Congruence{x - y - 1, 3});
  std::vector<LinearForm>& basis = GridInternals::basis(grid);
  REQUIRE(basis == std::vector{x + y, y * 3});
  REQUIRE(grid.is_well_formed());
  SECTION("rows out of order") { std::swap(basis[0], basis[1]); }
  SECTION("a negative pivot") { basis[1] = -basis[1]; }
  SECTION("a zero row") { basis.emplace_back(); }
  SECTION("a row that is not reduced") { basis[0] = basis[0] + basis[1]; }
  SECTION("a point that is not reduced") { GridInternals::point(grid).add_multiple(basis[1], 1); }
  SECTION("an unconstrained variable") { basis[0] = x; }
  SECTION("a variable that is not tracked") { GridInternals::vars(grid).pop_back(); }
  CHECK_FALSE(grid.is_well_formed());
}

TEST_CASE("an octagon that is not coherent or not tightly closed is rejected") {
  const Octagon::Literal x{0, false};
  const Octagon::Literal y{1, false};
  const Octagon::Literal z{2, false};
  Octagon octagon;
  octagon.meet({x, -y, 1});
  octagon.meet({y, -z, 1});
  REQUIRE(octagon.is_well_formed(x.var));
  const auto set_both = [&](Octagon::Literal a, Octagon::Literal b, const Integer& limit) {
    OctagonInternals::set_sum(octagon, a, b, limit);
    OctagonInternals::set_sum(octagon, b, a, limit);
  };
  SECTION("a sum and its mirror image differ") { OctagonInternals::set_sum(octagon, -y, x, 0); }
  SECTION("a shorter path") { set_both(x, -z, 3); }
  SECTION("a negative cycle") { set_both(-x, y, -2); }
  SECTION("a bound that was not propagated") { OctagonInternals::set_upper(octagon, y, 5); }
  SECTION("bounds that cross") {
    OctagonInternals::set_upper(octagon, x, 0);
    OctagonInternals::set_upper(octagon, -x, -1);
  }
  SECTION("a bound that was not rounded") {
    octagon.meet({x, y, 2});
    REQUIRE(octagon.upper(x) == 1);
    OctagonInternals::set_upper(octagon, x, 2);
  }
  CHECK_FALSE(octagon.is_well_formed(x.var));
}
