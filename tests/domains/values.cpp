// The value lattices, grids and octagons against enumeration, where they claim to be the best.
#include <catch2/catch.hpp>
#include <map>

#include "analyzer/domains/catalog.hpp"
#include "analyzer/domains/conditions.hpp"
#include "analyzer/domains/congruences.hpp"
#include "analyzer/domains/constants.hpp"
#include "analyzer/domains/grid.hpp"
#include "analyzer/domains/intervals.hpp"
#include "analyzer/domains/parity.hpp"
#include "analyzer/domains/signs.hpp"
#include "analyzer/domains/var_map.hpp"
#include "analyzer/ir/linear_expr.hpp"
#include "tests/domains/samples.hpp"

using namespace polycert;
using namespace polycert::test;

namespace {

const Expr x = Expr::variable(0);
const Expr y = Expr::variable(1);
Expr number(std::int64_t value) { return Expr::number(value); }

std::string described(const State& state) {
  return state.describe({[](Var var) { return std::string(1, "xyz"[var]); }, {0, 1, 2}});
}

template <class V>
V just(const Integer& value) {
  return V::covering(Interval::point(value));
}
template <class V>
bool includes(const V& a, const V& b) {
  return a.join(b) == a;
}

// `is_best` asks for equality with the abstraction of the results on small operands.
template <class V>
bool agrees(Op op, const V& a, const V& b, const V& wanted, bool is_best) {
  const V none = V::covering(Interval::empty());
  V results = none;
  std::pair<V, V> operands{none, none};
  for (int i = -6; i <= 6; ++i) {
    for (int j = -6; j <= 6 && includes(a, just<V>(i)); ++j) {
      const auto result = compute(op, i, j);
      if (!result || !includes(b, just<V>(j))) continue;
      results = results.join(just<V>(*result));
      if (is_binary_arithmetic(op) ? !includes(wanted, just<V>(*result)) : result->is_zero())
        continue;
      operands = {operands.first.join(just<V>(i)), operands.second.join(just<V>(j))};
    }
  }
  const auto refined =
      is_binary_arithmetic(op) ? V::backward(op, a, b, wanted) : V::compare(op, a, b);
  const V forward = is_binary_arithmetic(op) ? V::forward(op, a, b) : results;
  if (is_best) return forward == results && refined == operands;
  return includes(forward, results) && includes(refined.first, operands.first) &&
         includes(refined.second, operands.second);
}

template <class V>
void check_operators(const std::vector<V>& values, bool is_best) {
  Sampler dice(1);
  const auto any = [&] { return values[dice.between(0, static_cast<int>(values.size()) - 1)]; };
  for (int round = 0; round < 200; ++round) {
    for (const Op op : {Op::add, Op::subtract, Op::multiply, Op::quotient, Op::remainder, Op::div,
                        Op::mod, Op::less, Op::less_equal, Op::equal}) {
      const V a = any();
      const V b = any();
      const V wanted = any();
      INFO("operator " << static_cast<int>(op) << " on " << a.describe("a") << ", "
                       << b.describe("b") << " for " << wanted.describe("result"));
      // By zero, SMT-LIB's divisions may give anything.
      REQUIRE(agrees(op, a, b, wanted, is_best && op != Op::div && op != Op::mod));
    }
  }
}

// The empty one comes first.
template <class Partition>
std::vector<FiniteValue<Partition>> elements_of(const FiniteValue<Partition>&) {
  std::vector<FiniteValue<Partition>> values;
  for (unsigned bits = 0; bits < 1U << Partition::atoms().size(); ++bits) {
    if (Partition::closure(bits) == bits) values.emplace_back(bits);
  }
  return values;
}

}  // namespace

TEST_CASE("the operators of the finite lattices are the best ones") {
  check_operators(elements_of(SignValue()), true);
  check_operators(elements_of(SimpleSignValue()), true);
  check_operators(elements_of(ParityValue()), true);
}

TEST_CASE("the operators of the infinite lattices are sound") {
  std::vector<IntervalValue> intervals{{}};
  std::vector<CongruenceValue> congruences;
  std::vector<ConstantValue> constants(4);
  for (int a = -5; a <= 5; ++a) {
    intervals.insert(intervals.end(), {{{a, {}}}, {{{}, a}}, {{a, a}}, {{a, a + 1}}, {{a, a + 4}}});
    for (int modulus = 0; modulus <= 4; ++modulus) congruences.push_back({{a, modulus}});
    constants.push_back(just<ConstantValue>(a));
  }
  check_operators(intervals, false);
  check_operators(congruences, false);
  check_operators(constants, false);
}

TEST_CASE("the eight-sign subtraction table") {
  // Rows and columns: BOT, NEG, ZERO, NEGZ, POS, NZERO, POSZ, INI.
  const std::vector<std::string> table{
      "BOT BOT BOT BOT BOT BOT BOT BOT",      "BOT INI NEG INI NEG INI NEG INI",
      "BOT POS ZERO POSZ NEG NZERO NEGZ INI", "BOT INI NEGZ INI NEG INI NEGZ INI",
      "BOT POS POS POS INI INI INI INI",      "BOT INI NZERO INI INI INI INI INI",
      "BOT POS POSZ POSZ INI INI INI INI",    "BOT INI INI INI INI INI INI INI"};
  std::vector<std::string> derived;
  for (const SignValue& a : elements_of(SignValue())) {
    std::string row;
    for (const SignValue& b : elements_of(SignValue())) {
      row += " " + SignValue::forward(Op::subtract, a, b).describe("").substr(1);
    }
    derived.push_back(row.substr(1));
  }
  CHECK(derived == table);
}

TEST_CASE("a grid has exactly the points of its constraints, and one description") {
  Sampler dice(2);
  const std::vector<Point> points = cube(3);
  for (int round = 0; round < 150; ++round) {
    const Facts facts{{{round % 3 == 0 ? dice.form() : LinearForm(), true}},
                      {{dice.form(), dice.between(1, 6)}, {dice.form(), dice.between(1, 4)}}};
    Grid grid;
    grid.meet(facts);
    REQUIRE(satisfying(to_expr(grid.facts()), points) == satisfying(to_expr(facts), points));

    Grid rebuilt;
    rebuilt.meet(grid.facts());
    REQUIRE(rebuilt == grid);
  }
}

TEST_CASE("octagons are tightly closed, and their join is the least") {
  Sampler dice(3);
  const std::vector<Point> points = cube(3);
  const auto octagonal = [&] {
    const Var var = dice.var();
    LinearForm form = LinearForm::variable(var, dice.between(0, 1) * 2 - 1);
    form.add_term((var + 1) % variable_count, dice.between(-1, 1));
    return form;
  };
  for (int round = 0; round < 60; ++round) {
    State hull = *make_domain("octagons");
    hull.make_bottom();
    std::vector<Point> inside;
    for (int part = 0; part <= round % 2; ++part) {
      Facts facts;
      for (int i = 0; i < 6; ++i) facts.constraints.push_back({octagonal() + dice.between(-1, 3)});
      for (Var var = 0; var < 2 * variable_count; ++var) {
        facts.constraints.push_back({LinearForm::variable(var / 2, var % 2 ? 1 : -1) + 3});
      }
      State octagon = *make_domain("octagons");
      octagon.constrain(facts);
      hull.join(octagon);
      for (const Point& point : satisfying(to_expr(facts), points)) inside.push_back(point);
    }
    for (int query = 0; query < 12; ++query) {
      const LinearForm form = octagonal();
      const Expr sum = to_expr(form);
      Interval taken = Interval::empty();
      for (const Point& point : inside) taken = taken.join(Interval::point(*value_at(sum, point)));
      REQUIRE(hull.bounds(form) == taken);
    }
  }
}

TEST_CASE("a persistent map reports exactly what differs") {
  Sampler dice(4);
  const auto key = [&] {
    return dice.between(0, 40) + (dice.between(0, 3) == 0 ? domain_scratch : 0);
  };
  VarMap<int> map;
  std::map<Var, int> model;
  for (int round = 0; round < 300; ++round) {
    const VarMap<int> old = map;
    std::map<Var, int> replayed = model;
    for (int edits = dice.between(0, 5); edits > 0; --edits) {
      const Var var = key();
      map.set(var, model[var] = dice.between(0, 2));
      replayed.try_emplace(var);
    }
    bool all_real = true;
    old.for_each_difference(map, [&](Var var, const int& before, const int& after) {
      all_real = all_real && before != after && replayed[var] == before;
      replayed[var] = after;
    });
    REQUIRE(all_real);
    REQUIRE(replayed == model);
  }
}

TEST_CASE("word-size bounds on many related variables need no coarsening") {
  const std::int64_t most = 2147483647;
  State state = *make_domain("polyhedra");
  Expr sum = number(0);
  for (Var var = 0; var < 24; ++var) {
    assume(state, less_equal(number(-most - 1), Expr::variable(var)) &&
                      less_equal(Expr::variable(var), number(most)));
    sum = sum + Expr::variable(var);
  }
  assume(state, less_equal(number(0), sum) && less(x, y));
  State other = state;
  assign(other, 0, x + number(1));
  CHECK(entails(other, less_equal(x, number(most))));
  state.join(other);
  CHECK(entails(state, less_equal(x, y)));
  CHECK_FALSE(state.is_coarsened());
}

TEST_CASE("both kinds of division by a constant are linear facts") {
  const bool truncates = GENERATE(true, false);
  State state = *make_domain("polyhedra");
  assume(state, equal(x, number(-7)) || equal(x, number(-8)));
  assign(state, 1, Expr::make(truncates ? Op::quotient : Op::div, {x, number(3)}));
  assign(state, 2, Expr::make(truncates ? Op::remainder : Op::mod, {x, number(3)}));
  CHECK(entails(state, equal(y, number(truncates ? -2 : -3))));
  CHECK(entails(state, equal(x, number(3) * y + Expr::variable(2))));
}

TEST_CASE("a condition with shared parts costs its size, not its paths") {
  Expr condition = less(x, y);
  Expr term = x;
  for (int level = 0; level < 60; ++level) {
    condition = Expr::make(Op::equal, {condition, condition || less(x, number(level))});
    term = ite(less(term, y), term + number(1), term);
  }
  State state = default_domain();
  assume(state, condition && less(number(4), y) && less(term, y));
  CHECK(state.bounds(LinearForm::variable(1)).lower == 5);
}

TEST_CASE("each domain has its own notation") {
  const auto [name, expected] = GENERATE(table<std::string, std::string>({
      {"simple-signs", "x:POS; y:POS; z:INI"},
      {"signs", "x:POS; y:POS; z:INI"},
      {"constants", "true"},
      {"parity", "y:EVEN"},
      {"intervals", "x in [1, 4]; y in [2, 8]"},
      {"congruences", "x = 1 mod 3; y = 2 mod 6"},
      {"equalities", "2 * x = y"},
      {"grids", "2 * x = y; x = 1 mod 3"},
  }));
  State state = *make_domain(name);
  assume(state, equal(x, number(1)) || equal(x, number(4)));
  assign(state, 1, number(2) * x);
  CHECK(described(state) == expected);
}
