// Symbolic abstraction against the join of all models, found by enumeration.
#include <catch2/catch.hpp>

#include "analyzer/domains/catalog.hpp"
#include "analyzer/engines/symbolic_abstraction.hpp"
#include "analyzer/ir/linear_expr.hpp"
#include "tests/domains/samples.hpp"

using namespace polycert;
using namespace polycert::test;

TEST_CASE("symbolic abstraction gives the best value") {
  const std::string name = GENERATE(from_range(domain_names()));
  const State top = *make_domain(name);
  const std::vector<Point> points = cube(4);
  Sampler dice(7);
  Smt smt;
  for (int round = 0; round < 4; ++round) {
    Facts facts{{{dice.form()}, {dice.form(), round == 0}}, {{dice.form(), dice.between(1, 3)}}};
    for (Var var = 0; var < 2 * variable_count; ++var) {
      facts.constraints.push_back({LinearForm::variable(var / 2, var % 2 ? 1 : -1) + 4});
    }
    State hull = top;
    hull.make_bottom();
    for (const Point& point : satisfying(to_expr(facts), points)) {
      State one = top;
      for (Var var = 0; var < variable_count; ++var) {
        one.constrain({{Constraint::equal(LinearForm::variable(var), point[var])}, {}});
      }
      hull.join(one);
    }
    const State best = best_abstraction(to_expr(facts), {0, 1, 2}, top, smt, Deadline());
    INFO(name << ", round " << round);
    CHECK(best.includes(hull));
    if (name != "polyhedra") CHECK(hull.includes(best));
  }
}

TEST_CASE("without an answer, symbolic abstraction gives the top value") {
  const State top = *make_domain("intervals");
  const Expr formula = equal(Expr::variable(0), Expr::number(1));
  Smt smt;
  CHECK(best_abstraction(formula, {0}, top, smt, Deadline::after(-1)).includes(top));
}
