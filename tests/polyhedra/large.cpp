// What the random sequences do not reach: thousands of faces, or of variables.
#include <catch2/catch.hpp>
#include <random>

#include "benchmarks/kernel/replay/trace.hpp"

using namespace polycert;
using namespace polycert::replay;

namespace {

LinearForm x(Var var) { return LinearForm::variable(var); }

// A small range of coefficients makes many vertices degenerate.
std::vector<Constraint> polytope(std::mt19937& random, Var dimensions, int count, int range) {
  std::vector<Constraint> rows;
  for (int i = 0; i < count; ++i) {
    LinearForm form(static_cast<std::int64_t>(3 * range + random() % range));
    for (Var var = 0; var < dimensions; ++var) {
      form.add_term(var, static_cast<int>(random() % (2 * range + 1)) - range);
    }
    rows.push_back({form});
  }
  return rows;
}

void require_agreement(const Trace& trace) {
  const Run theirs = run_on_ppl(trace);
  for (const VectorPath path : available_vector_paths()) {
    CAPTURE(name_of(path));
    REQUIRE_FALSE(first_disagreement(trace, run_on_kernel(trace, path), theirs).has_value());
  }
}

// 0 <= x(i) <= 9 for each i below `size`, and x(size) is their sum: 2^size vertices in one block.
Polyhedron summed_box(Var size) {
  Polyhedron box;
  LinearForm sum;
  for (Var var = 0; var < size; ++var) {
    box.meet(Constraint::at_least(x(var), 0));
    box.meet(Constraint::at_most(x(var), 9));
    sum = sum + x(var);
  }
  box.assign(size, sum);
  return box;
}

}  // namespace

TEST_CASE("conversions with thousands of vertices equal PPL's") {
  std::mt19937 random(Catch::rngSeed());
  for (const auto& [dimensions, count, range] :
       {std::array{8, 23, 9}, std::array{9, 23, 1}, std::array{5, 70, 30}}) {
    CAPTURE(dimensions, count, range);
    Trace trace{{{Call::meet_constraints, 0, 0, polytope(random, dimensions, count, range)}}, 1};
    for (const Constraint& direction : polytope(random, dimensions, 30, 50)) {
      trace.steps.push_back({.call = Call::bounds, .form = direction.form});
    }
    trace.steps.push_back({.call = Call::forget, .vars = {0}});
    trace.steps.push_back({Call::constraints});
    require_agreement(trace);
  }
}

TEST_CASE("a postponed hull equals PPL's, whatever reads it first") {
  std::mt19937 random(Catch::rngSeed());
  const std::vector<Step> readers{{Call::includes, 3, 0},
                                  {Call::includes, 1, 0},
                                  {Call::includes, 0, 1},
                                  {Call::meet, 3, 0},
                                  {Call::join, 3, 0},
                                  {Call::join, 0, 3},
                                  {Call::widen, 1, 0},
                                  {Call::entails, 0, 0, {{x(0) + 4}}},
                                  {Call::assign, 0, 0, {}, {1}, x(1) + 1},
                                  {Call::forget, 0, 0, {}, {2}},
                                  {Call::rename, 0, 0, {}, {}, {}, {{0, 7}}}};
  for (const Step& reader : readers) {
    CAPTURE(reader.call);
    Trace trace{{{Call::meet_constraints, 0, 0, polytope(random, 4, 70, 9)},
                 {Call::meet_constraints, 1, 0, polytope(random, 4, 70, 9)},
                 {Call::meet_constraints, 3, 0, {{x(0) + 100}}},
                 {Call::join, 0, 1},
                 {Call::copy, 2, 0},
                 reader},
                4};
    for (std::size_t r = 0; r < trace.registers; ++r) trace.steps.push_back({Call::constraints, r});
    require_agreement(trace);
  }
}

TEST_CASE("a block of 2^64 vertices keeps its exact bounds") {
  Polyhedron box = summed_box(64);
  CHECK(box.related(0).size() == 65);
  CHECK(box.bounds(x(64)).integers() == Interval{0, 576});
  box.meet(Constraint::at_least(x(64), 570));
  CHECK(box.bounds(x(5)).integers() == Interval{3, 9});
  CHECK_FALSE(box.is_coarsened());
  box.meet(Constraint::at_most(x(7), 2));
  CHECK(box.is_empty());
}

TEST_CASE("a hull past the budget keeps bounds and equalities, and says so") {
  Polyhedron hull = summed_box(64);
  Polyhedron shifted = hull;
  shifted.assign(0, x(0) + 1);
  shifted.assign(1, x(1) - 1);
  hull.join(shifted);
  CHECK(hull.is_coarsened());
  CHECK(hull.includes(shifted));
  CHECK(hull.bounds(x(0)).integers() == Interval{0, 10});
  CHECK(hull.bounds(x(64)).integers() == Interval{0, 576});
  CHECK(hull.related(64).size() == 65);
}

TEST_CASE("an operation leaves the blocks that it does not touch shared") {
  Polyhedron before;
  for (Var var = 0; var < 20'000; var += 2) before.meet(Constraint::at_most(x(var), x(var + 1)));
  Polyhedron after = before;
  after.assign(500, x(500) + 1);
  after.join(before);
  after.tighten();
  CHECK(after.unshared_variables(before) == std::vector<Var>{500, 501});
  CHECK(after.constraints(500) == std::vector{Constraint::at_most(x(500), x(501) + 1)});
  CHECK(after.includes(before));
  CHECK_FALSE(after.is_coarsened());
}
