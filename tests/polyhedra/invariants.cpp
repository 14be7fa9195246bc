// The checking functions accept what the kernel makes, and reject each kind of damage. They are
// compiled into every build, so these tests do not depend on assertions being on.
#include "analyzer/polyhedra/invariants.hpp"

#include <catch2/catch.hpp>

#include "analyzer/polyhedra/block.hpp"
#include "analyzer/polyhedra/block_map.hpp"

using namespace polycert;
using namespace polycert::polyhedra;

namespace {

using Rows = std::vector<std::vector<Cell>>;

const Limits limits{Limits::unlimited, VectorPath::portable};

Row row_of(const std::vector<Cell>& cells) { return {cells.data(), cells.size(), nullptr}; }

System system_of(const Rows& linear, const Rows& conic) {
  System system((linear.empty() ? conic : linear).front().size());
  for (const auto& cells : linear) system.linear.append(row_of(cells));
  for (const auto& cells : conic) system.conic.append(row_of(cells));
  return system;
}

// 0 <= x <= 2 and 0 <= y <= 2.
System square() { return system_of({}, {{0, 1, 0}, {2, -1, 0}, {0, 0, 1}, {2, 0, -1}}); }

Cone square_cone() {
  Cone cone(3);
  cone.make_universe();
  REQUIRE(cone.add(Side::constraints, square(), limits));
  return cone;
}

}  // namespace

TEST_CASE("a handle without its digits is rejected") {
  Values wide(2);
  wide.set(1, Integer::power_of_two(100));
  Matrix matrix(2);
  matrix.append(wide.row());
  REQUIRE(matrix.is_well_formed());
  matrix.append(row_of({1, first_handle + 99}));
  CHECK_FALSE(matrix.is_well_formed());
}

TEST_CASE("a row that is zero or has a common factor is rejected") {
  CHECK(is_well_formed(system_of({{6, 10, 15}}, {{1, 0, 0}})));
  CHECK_FALSE(is_well_formed(system_of({{2, 4, -6}}, {})));
  CHECK_FALSE(is_well_formed(system_of({}, {{0, 3, 0}})));
  CHECK_FALSE(is_well_formed(system_of({}, {{0, 0, 0}})));
}

TEST_CASE("a system that is not in reduced echelon form is rejected") {
  System system = GENERATE(system_of({{1, 1, -1}}, {}), system_of({{0, 1, 1}, {1, 0, 1}}, {}),
                           system_of({{0, 1, 1}}, {{5, 0, 1}}));
  CHECK_FALSE(is_reduced(system));
  system.reduce();
  CHECK(is_reduced(system));
}

TEST_CASE("a cone whose descriptions disagree or are not minimal is rejected") {
  Cone cone = square_cone();
  cone.saturated_side.reset();
  REQUIRE(is_well_formed(cone));
  SECTION("a vertex outside") { cone.generators.conic.set(0, 1, {3}); }
  SECTION("a vertex inside") { cone.generators.conic.append(row_of({1, 1, 1})); }
  SECTION("a vertex missing") { cone.generators.conic.remove(0); }
  SECTION("a vertex twice") { cone.generators.conic.append(square_cone().generators.conic[0]); }
  SECTION("a line that leaves") { cone.generators.linear.append_unit(1); }
  SECTION("a facet missing") { cone.constraints.conic.remove(0); }
  SECTION("a redundant inequality") { cone.constraints.conic.append(row_of({4, -1, -1})); }
  CHECK_FALSE(is_well_formed(cone));
}

TEST_CASE("a wrong saturation matrix is rejected") {
  Cone cone = square_cone();
  BitMatrix& saturated = cone.saturation(GENERATE(Side::constraints, Side::generators));
  REQUIRE(is_well_formed(cone));
  SECTION("a wrong bit") { saturated.word(2, 0) ^= 1; }
  SECTION("a row too many") { saturated.append_full_row(); }
  CHECK_FALSE(is_well_formed(cone));
}

TEST_CASE("a damaged block is rejected") {
  const std::vector<Var> vars{3, 7};
  const Block block(vars, square());
  REQUIRE(block.is_well_formed());
  REQUIRE(block.is_tight());
  Cone& cone = *block.cone(limits);
  REQUIRE(block.is_well_formed());
  SECTION("no point") { REQUIRE(cone.add(Side::constraints, system_of({}, {{-5, 1, 0}}), limits)); }
  SECTION("a stale note that it is tight") {
    REQUIRE(cone.add(Side::constraints, system_of({}, {{3, -2, 0}}), limits));
  }
  SECTION("a damaged cone") { cone.generators.conic.remove(0); }
  CHECK_FALSE(block.is_well_formed());
}

TEST_CASE("blocks that do not partition the variables of their map are rejected") {
  BlockMap map;
  map.insert(Shared<Block>::make(std::vector<Var>{1, 70}, square()));
  map.insert(Shared<Block>::make(std::vector<Var>{2, 900}, square()));
  REQUIRE(map.is_well_formed());
  // A variable of another block, one that the map lacks, and another leader.
  const auto names = GENERATE(values<std::vector<Var>>({{1, 900}, {1, 71}, {0, 70}}));
  map.edit(*map.find(1)).rename(names);
  CHECK_FALSE(map.is_well_formed());
}
