// What every domain and every combinator must obey. A domain in the catalog is tested as it is.
#include <catch2/catch.hpp>

#include "analyzer/domains/cardinal_power.hpp"
#include "analyzer/domains/catalog.hpp"
#include "analyzer/domains/conditions.hpp"
#include "analyzer/domains/disjunctive_completion.hpp"
#include "analyzer/domains/trace_partitioning.hpp"
#include "analyzer/ir/linear_expr.hpp"
#include "tests/domains/samples.hpp"

using namespace polycert;
using namespace polycert::test;

namespace {

struct Subject {
  std::string name;
  State top;
  bool has_least_joins = true;
  bool has_histories = false;
};

std::vector<Subject> subjects() {
  const auto named = [](const char* name) { return *make_domain(name); };
  const Expr x = Expr::variable(0);
  const std::vector<Expr> predicates{less(x, Expr::variable(1)),
                                     equal(Expr::variable(2), Expr::number(0))};
  std::vector<Subject> all;
  for (const std::string& name : domain_names()) all.push_back({name, *make_domain(name)});
  all.push_back({"polyhedra for 4 bits", *make_domain("polyhedra", {-8, 7})});
  all.push_back({"default", default_domain()});
  all.push_back(
      {"intervals,congruences", reduced_product({named("intervals"), named("congruences")})});
  all.push_back({"signs,parity", reduced_product({named("signs"), named("parity")})});
  all.push_back({"octagons,grids", reduced_product({named("octagons"), named("grids")})});
  all.push_back({"power of intervals", cardinal_power(predicates, named("intervals"))});
  all.push_back({"power of polyhedra", cardinal_power(predicates, named("polyhedra"))});
  all.push_back({"predicates", predicates_domain(predicates)});
  all.push_back({"3 intervals", disjunctive_completion(named("intervals"), 3), false});
  all.push_back({"2 octagons", disjunctive_completion(named("octagons"), 2), false});
  all.push_back({"partitioned", trace_partitioning(named("intervals"), {2, 2}), true, true});
  return all;
}

std::string text(const Expr& e) {
  return to_infix(e, [](Var var) { return var < 3 ? std::string(1, "xyz"[var]) : "scratch"; });
}

// An abstract value, and concrete states that runs have reached in it.
struct Sample {
  State state;
  std::vector<Point> reached;

  // Any point of the formula will do, because the checker knows nothing else.
  std::vector<Point> members() const {
    static const std::vector<Point> near = cube(2);
    std::vector<Point> points = satisfying(state.formula(), near);
    const std::size_t step = reached.size() / 30 + 1;
    for (std::size_t i = 0; i < reached.size(); i += step) points.push_back(reached[i]);
    return points;
  }
};

void require_covered(const Sample& sample, Sampler& dice) {
  const Expr formula = sample.state.formula();
  const LinearForm form = dice.form();
  INFO("gives " << text(formula) << ", asked about " << text(to_expr(form)));
  REQUIRE(satisfying(formula, sample.reached).size() == sample.reached.size());
  REQUIRE(satisfying(to_expr(sample.state.facts()), sample.reached).size() ==
          sample.reached.size());
  const Interval range = sample.state.bounds(form);
  const Residue members = sample.state.residue(form);
  const Expr sum = to_expr(form);
  REQUIRE(std::ranges::all_of(sample.reached, [&](const Point& point) {
    const Integer value = *value_at(sum, point);
    return range.contains(value) && members.contains(value);
  }));
}

Sample step(const Sample& before, Sampler& dice) {
  INFO("from " << text(before.state.formula()));
  Sample after{before.state, {}};
  const Var var = dice.var();
  const int kind = dice.between(0, 11);
  const Expr e = kind < 4 ? dice.term(2) : dice.condition(dice.between(0, 2));
  INFO("step " << kind << " on variable " << var << " with " << text(e));
  after.reached = before.members();
  if (kind < 5) {
    assign(after.state, var, e);
    for (Point& point : std::exchange(after.reached, {})) {
      const auto value = value_at(e, point);
      if (!value || value->bits() > 200) continue;
      point[var] = *value;
      after.reached.push_back(point);
    }
  } else if (kind < 9) {
    assume(after.state, e, kind > 5);
    after.reached = satisfying(kind > 5 ? e : Expr::make(Op::negation, {e}), after.reached);
  } else if (kind == 9) {
    after.state.forget({&var, 1});
    for (Point& point : after.reached) point[var] = dice.number();
  } else if (kind == 10) {
    const Facts facts{{{dice.form(), dice.between(0, 3) == 0}},
                      {{dice.form(), dice.between(1, 4)}}};
    after.state.constrain(facts);
    after.reached = satisfying(to_expr(facts), after.reached);
  } else {
    after.state.trace({static_cast<Trace::Kind>(dice.between(0, 4)), dice.var()});
    after.state.reduce();
  }
  require_covered(after, dice);
  return after;
}

Sample walk(const Subject& subject, Sampler& dice) {
  Sample sample{subject.top, {}};
  for (int steps = dice.between(1, 6); steps > 0; --steps) {
    Sample next = step(sample, dice);
    if (!next.state.is_bottom()) sample = next;
  }
  return sample;
}

State joined(State a, const State& b) {
  a.join(b);
  return a;
}
State met(State a, const State& b) {
  a.meet(b);
  return a;
}
bool same(const State& a, const State& b) {
  static const std::vector<Point> near = cube(2);
  return satisfying(a.formula(), near) == satisfying(b.formula(), near);
}

void require_lattice_laws(const Subject& subject, const State& a, const State& b, const State& c) {
  State bottom = a;
  bottom.make_bottom();
  REQUIRE(bottom.is_bottom());
  REQUIRE(a.includes(bottom));
  REQUIRE(met(a, bottom).is_bottom());
  REQUIRE(same(joined(bottom, a), a));
  REQUIRE(joined(a, b).includes(a));
  REQUIRE(joined(a, b).includes(b));
  REQUIRE(joined(joined(a, b), c).includes(a));
  REQUIRE(a.includes(met(a, b)));
  REQUIRE(b.includes(met(a, b)));
  REQUIRE(same(met(a, b), met(b, a)));
  REQUIRE(same(met(met(a, b), c), met(a, met(b, c))));
  REQUIRE(same(met(a, joined(a, b)), a));
  if (!subject.has_histories) REQUIRE(subject.top.includes(a));
  if (!subject.has_least_joins) return;
  REQUIRE(same(joined(a, b), joined(b, a)));
  REQUIRE(same(joined(a, met(a, b)), a));
}

}  // namespace

TEST_CASE("every domain is sound, is a lattice, and stops widening") {
  const Subject subject = GENERATE(from_range(subjects()));
  INFO(subject.name);
  Sampler dice(Catch::rngSeed() + 1);
  for (int round = 0; round < 40; ++round) {
    const Sample a = walk(subject, dice);
    const Sample b = walk(subject, dice);
    INFO("a is " << text(a.state.formula()) << "\nb is " << text(b.state.formula()));

    Sample either{joined(a.state, b.state), a.members()};
    for (const Point& point : b.members()) either.reached.push_back(point);
    require_covered(either, dice);
    if (!subject.has_histories) {
      require_covered({met(a.state, b.state), satisfying(b.state.formula(), a.members())}, dice);
    }
    if (a.state.includes(b.state)) require_covered({a.state, b.members()}, dice);
    require_lattice_laws(subject, a.state, b.state, step(either, dice).state);

    // A loop that adds a random form to each variable in turn, under a random guard.
    const Thresholds thresholds{{{dice.form()}, {dice.form() + 20}}};
    const Expr guard = dice.condition(0);
    std::vector<Expr> updates;
    for (Var var = 0; var < variable_count; ++var) {
      updates.push_back(Expr::variable(var) +
                        (dice.between(0, 1) ? to_expr(dice.form()) : Expr::number(1)));
    }
    Sample widened = either;
    for (int widenings = 0;; ++widenings) {
      REQUIRE(widenings < 100);
      State next = widened.state;
      assume(next, guard);
      for (Var var = 0; var < variable_count; ++var) assign(next, var, updates[var]);
      next.trace({Trace::Kind::loop_repeat, 0});
      if (widened.state.includes(next)) break;
      widened.state.widen(joined(widened.state, next), thresholds);
      REQUIRE(widened.state.includes(next));
    }
    require_covered(widened, dice);
  }
}
