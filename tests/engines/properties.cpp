// The solver-based parts of the engine, against Z3 and against brute force.
#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "analyzer/domains/catalog.hpp"
#include "analyzer/engines/guided/exploration.hpp"
#include "analyzer/engines/predicate_abstraction.hpp"
#include "analyzer/ir/evaluate.hpp"
#include "analyzer/ir/instances.hpp"
#include "analyzer/logic/all_models.hpp"
#include "analyzer/logic/pruning.hpp"
#include "analyzer/transforms/inlining.hpp"
#include "tests/support/derivations.hpp"

using namespace polycert;
using namespace polycert::test;

namespace {

constexpr int reach = 3;  // Every variable of a generated clause lies in [-reach, reach].

Expr number(int value) { return Expr::number(value); }
Expr in_reach(const Expr& e) {
  return less_equal(number(-reach), e) && less_equal(e, number(reach));
}

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  int below(int limit) { return static_cast<int>(random_() % limit); }

  Expr term(int depth = 1) {
    if (depth == 0) return below(3) == 0 ? number(below(5) - 2) : Expr::variable(below(3));
    const Expr left = term(depth - 1);
    const Expr right = term(depth - 1);
    switch (below(6)) {
      case 0: return left + right;
      case 1: return left - right;
      case 2: return Expr::fold(below(2) == 0 ? Op::mod : Op::quotient, {left, number(2)});
      case 3: return ite(less(left, right), left, number(1));
      default: return left;
    }
  }

  Expr condition() {
    const Expr left = term();
    const Expr atom = Expr::fold(below(2) == 0 ? Op::equal : Op::less_equal, {left, term()});
    return below(4) == 0 ? !atom : atom;
  }

  // Binary predicates, with one query.
  ClauseSystem system() {
    ClauseSystem result{std::vector<Predicate>(4, {"p", {Sort::integer, Sort::integer}})};
    for (int i = 0; i < 8; ++i) {
      Clause clause{std::vector<ExprType>(3, Sort::integer)};
      clause.constraint = condition();
      for (Var var = 0; var < 3; ++var)
        clause.constraint = clause.constraint && in_reach(clause.variable(var));
      for (int count = i < 2 ? 0 : 1 + below(5) / 4; count > 0; --count)
        clause.premises.push_back(atom());
      if (i < 7) clause.head = atom();
      result.clauses.push_back(std::move(clause));
    }
    return result;
  }

 private:
  Atom atom() { return {static_cast<PredicateId>(below(4)), {term(below(2)), term(below(2))}}; }

  std::mt19937 random_;
};

std::vector<std::vector<Integer>> all_points() {
  std::vector<std::vector<Integer>> points;
  constexpr int width = 2 * reach + 1;
  for (int i = 0; i < width * width * width; ++i) {
    points.push_back({i % width - reach, i / width % width - reach, i / width / width - reach});
  }
  return points;
}

// By brute force. Its last step is a query's if there is any derivation of one.
Derivation derive_everything(const ClauseSystem& system, std::set<Fact>& facts) {
  Derivation derivation;
  std::optional<Derivation::Step> failure;
  const std::vector<std::vector<Integer>> points = all_points();
  for (std::size_t known = SIZE_MAX; std::exchange(known, facts.size()) != facts.size();) {
    for (ClauseId id = 0; id < system.clauses.size(); ++id) {
      const Clause& clause = system.clauses[id];
      for (const std::vector<Integer>& values : points) {
        if (!applies(clause, values, facts)) continue;
        if (clause.is_query()) {
          failure = {id, values};
        } else if (facts.insert(ground(*clause.head, values)).second) {
          derivation.steps.push_back({id, values});
        }
      }
    }
  }
  if (failure) derivation.steps.push_back(*failure);
  return derivation;
}

bool holds(const ClauseSystem& system, const Interpretation& model, bool with_queries, Smt& smt) {
  Solver solver(smt, Deadline());
  return std::ranges::all_of(system.clauses, [&](const Clause& clause) {
    if (clause.is_query() && !with_queries) return true;
    const Expr head = clause.head
                          ? substitute(model[clause.head->predicate], clause.head->arguments)
                          : Expr::truth(false);
    return solver.check_with(body_of(clause, model) && !head) == Answer::unsat;
  });
}

guided::Exploration explore(const ClauseSystem& system, unsigned seed, Smt& smt) {
  const guided::Mined mined = guided::mine(system);
  guided::Plan plan{
      reduced_product({*make_domain("polyhedra"), *make_domain("grids")}),
      {seed % 2 == 0 ? mined.checked : mined.results, static_cast<guided::History>(seed % 3), 2}};
  plan.is_afresh = seed % 5 == 0;
  plan.stops_early = false;
  return guided::explore(system, mined, plan, smt, Deadline());
}

}  // namespace

TEST_CASE("an exploration is inductive, and proves only what brute force confirms") {
  Smt smt;
  int proofs = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    INFO("seed " << seed);
    const ClauseSystem system = Generator(seed).system();
    const guided::Exploration result = explore(system, seed, smt);
    REQUIRE(result.invariants);
    CHECK(holds(system, *result.invariants, !result.proved.empty(), smt));
    if (result.proved.empty()) continue;
    ++proofs;
    std::set<Fact> facts;
    CHECK(!is_derivation(system, derive_everything(system, facts)));
    CHECK(holds(system, pruned(system, *result.invariants, result.proved, smt, Deadline()), true,
                smt));
  }
  CHECK(proofs >= 5);
}

TEST_CASE("inlining gives back models and derivations of the original clauses") {
  Smt smt;
  int models = 0;
  int derivations = 0;
  for (unsigned seed = 100; seed < 140; ++seed) {
    INFO("seed " << seed);
    const ClauseSystem system = Generator(seed).system();
    const Inlining inlining(system, Deadline());
    const guided::Exploration result = explore(inlining.system(), seed, smt);
    if (result.invariants && result.failures.empty()) {
      std::optional<Smt> own;
      CHECK(holds(system, inlining.restore(*result.invariants, own, Deadline()), true, smt));
      ++models;
    }
    for (ClauseId id = 0; id < inlining.system().clauses.size(); ++id) {
      const Clause& clause = inlining.system().clauses[id];
      if (!clause.is_query() || !clause.premises.empty()) continue;
      Solver solver(smt, Deadline());
      solver.add(clause.constraint);
      if (solver.check() != Answer::sat) continue;
      CHECK(is_derivation(system,
                          inlining.restore(Derivation{{{id, solver.values(clause.variables)}}})));
      ++derivations;
    }
  }
  CHECK(models >= 5);
  CHECK(derivations >= 1);
}

TEST_CASE("predicate abstraction of one step is the best one") {
  Smt smt;
  for (unsigned seed = 0; seed < 30; ++seed) {
    INFO("seed " << seed);
    Generator generator(seed);
    ClauseSystem system = generator.system();
    system.clauses.resize(1);
    const PredicateId head = system.clauses[0].head->predicate;
    Conditions conditions(system.predicates.size());
    for (int i = 0; i < 4; ++i) {
      conditions[head].push_back(
          substitute(generator.condition(), {Expr::variable(0), Expr::variable(1), number(1)}));
    }
    const auto valuation = [&](const std::vector<Integer>& point) {
      std::vector<bool> values;
      for (const Expr& condition : conditions[head])
        values.push_back(Evaluator(point).holds(condition));
      return values;
    };
    std::set<Fact> facts;
    derive_everything(system, facts);
    std::set<std::vector<bool>> reached;
    for (const Fact& fact : facts) reached.insert(valuation(fact.second));
    const Expr boolean =
        abstract_by_predicates(system, conditions, false, smt, Deadline()).invariants[head];
    const Expr cartesian =
        abstract_by_predicates(system, conditions, true, smt, Deadline()).invariants[head];
    for (const std::vector<Integer>& point : all_points()) {
      const std::vector<bool> own = valuation(point);
      bool each_is_reached = true;
      for (std::size_t i = 0; i < own.size(); ++i) {
        each_is_reached &=
            std::ranges::any_of(reached, [&](const auto& v) { return v[i] == own[i]; });
      }
      REQUIRE(Evaluator(point).holds(boolean) == reached.contains(own));
      REQUIRE(Evaluator(point).holds(cartesian) == each_is_reached);
    }
  }
}

TEST_CASE("the solver's bounds are those of the concrete values") {
  Smt smt;
  for (unsigned seed = 0; seed < 30; ++seed) {
    INFO("seed " << seed);
    Generator generator(seed);
    const Expr constraint = generator.system().clauses[0].constraint;
    const Expr term = generator.term(2) * Expr::number(Integer::power_of_two(seed * 3));
    std::set<Integer> values;
    for (const std::vector<Integer>& point : all_points()) {
      if (Evaluator(point).holds(constraint)) values.insert(*Evaluator(point).value(term));
    }
    Solver solver(smt, Deadline());
    solver.add(constraint);
    const Interval range = bounds_in_models(solver, term);
    CHECK(range ==
          (values.empty() ? Interval::empty() : Interval{*values.begin(), *values.rbegin()}));
  }
}

TEST_CASE("past its deadline the solver claims nothing") {
  Smt smt;
  const Expr x = Expr::variable(0);
  Solver solver(smt, Deadline::after(0));
  solver.add(equal(x, number(1)));
  CHECK(solver.check_with(less(x, number(0))) == Answer::unknown);
  CHECK(bounds_in_models(solver, x) == Interval());
  CHECK(!all_sat(solver, {less(x, number(0))}, 10));

  const ClauseSystem system = Generator(1).system();
  const Finding finding = abstract_by_predicates(system, Conditions(4, {less(x, number(0))}), false,
                                                 smt, Deadline::after(0));
  CHECK(finding.proved.empty());
  CHECK(holds(system, finding.invariants, false, smt));
}
