#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "analyzer/certificate/certificate.hpp"
#include "analyzer/engines/acceleration/reachability.hpp"
#include "analyzer/engines/bmc.hpp"
#include "analyzer/engines/search.hpp"
#include "analyzer/engines/simulation/simulation.hpp"
#include "analyzer/frontend/horn/reader.hpp"
#include "analyzer/ir/evaluate.hpp"
#include "analyzer/ir/linear_expr.hpp"
#include "analyzer/logic/projection.hpp"
#include "tests/support/derivations.hpp"
#include "tests/support/shell.hpp"

using namespace polycert;
using test::is_derivation;

namespace {

const Deadline never;

// P has two parameters, and every assert binds x, y, u and v.
std::string clauses(const std::vector<std::string>& bodies) {
  std::string text = "(declare-fun P (Int Int) Bool) (declare-fun Q (Int Int) Bool)\n";
  for (const std::string& body : bodies) {
    text += "(assert (forall ((x Int) (y Int) (u Int) (v Int)) " + body + "))\n";
  }
  return text;
}

const std::string fibonacci =
    clauses({"(=> (<= 0 x 1) (P x x))", "(=> (and (P x u) (P (+ x 1) v)) (P (+ x 2) (+ u v)))",
             "(not (P 25 75025))"});

int checker_status(const std::string& text, const Derivation& derivation) {
  const test::Scratch scratch;
  scratch.write("p.smt2", text);
  const horn::Problem problem = horn::read(text);
  scratch.write("p.smt2.cert",
                derivation_certificate(problem.system, problem.assert_numbers, derivation));
  return scratch.run("certcheck p.smt2").status;
}

std::optional<Derivation> find(const std::string& text,
                               SearchMethod method = SearchMethod::acceleration) {
  const ClauseSystem system = horn::read(text).system;
  return find_derivation(system, Interpretation(system.predicates.size()), method, never);
}

class RandomClauses {
 public:
  explicit RandomClauses(unsigned seed) : random_(seed) {}

  int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }

  // Every argument stays within 0..9, so the derivable atoms can be listed.
  std::string system() {
    std::vector<std::string> bodies{fmt::format("(P {} {})", between(0, 3), between(0, 3))};
    for (int i = between(2, 4); i > 0; --i) {
      const std::string second =
          between(0, 3) == 0 ? "(" + predicate() + " u v)" : "(<= 0 u 1) (= v 1)";
      const std::string a = between(0, 1) == 0 ? "(+ x 1)" : term(2);
      const std::string b = term(2);
      bodies.push_back(
          fmt::format("(=> (and ({0} x y) {1} {2} (<= 0 {3} 9) (<= 0 {4} 9)) ({5} {3} {4}))",
                      predicate(), second, condition(1), a, b, predicate()));
    }
    bodies.push_back(
        fmt::format("(not (and ({} x y) (> (+ x y) {})))", predicate(), between(3, 12)));
    return clauses(bodies);
  }

 private:
  std::string predicate() { return between(0, 2) == 0 ? "Q" : "P"; }
  std::string condition(int depth) {
    const std::string left = term(depth);
    return fmt::format("({} {} {})", std::array{"<=", ">=", "distinct"}[between(0, 2)], left,
                       term(depth));
  }
  std::string term(int depth) {
    if (depth == 0) return std::array{"x", "y", "y", "u", "v", "1", "2"}[between(0, 6)];
    const std::string a = term(depth - 1);
    const std::string b = term(between(0, depth - 1));
    switch (between(0, 6)) {
      case 0: return fmt::format("(- {} {})", a, b);
      case 1: return fmt::format("(mod {} 3)", a);
      case 2: return fmt::format("(div {} 2)", a);
      case 3: return fmt::format("(ite {} {} {})", condition(0), a, b);
      case 4: return a;
      default: return fmt::format("(+ {} {})", a, b);
    }
  }

  std::mt19937 random_;
};

// By listing every derivable atom of a system from RandomClauses.
bool is_refutable(const ClauseSystem& system) {
  std::array<std::set<std::pair<Integer, Integer>>, 2> atoms;
  const std::set<std::pair<Integer, Integer>> choices{{0, 1}, {1, 1}};
  for (bool grew = true; std::exchange(grew, false);) {
    for (const Clause& clause : system.clauses) {
      const auto candidates = [&](std::size_t i) {
        return i < clause.premises.size() ? atoms[clause.premises[i].predicate] : choices;
      };
      for (const auto& [x, y] : candidates(0)) {
        for (const auto& [u, v] : candidates(1)) {
          const std::vector<Integer> values{x, y, u, v};
          Evaluator evaluator(values);
          if (!evaluator.holds(clause.constraint)) continue;
          if (!clause.head) return true;
          const std::vector<Expr>& head = clause.head->arguments;
          grew |= atoms[clause.head->predicate]
                      .emplace(*evaluator.value(head[0]), *evaluator.value(head[1]))
                      .second;
        }
      }
    }
  }
  return false;
}

}  // namespace

TEST_CASE("each search agrees with listing the derivable atoms") {
  Smt smt;
  std::array<int, 3> finds{};
  for (unsigned seed = 0; seed < 80; ++seed) {
    const std::string text = RandomClauses(seed).system();
    INFO(text);
    const ClauseSystem system = horn::read(text).system;
    const bool expected = is_refutable(system);
    const std::optional<Derivation> reached = search::reach(system, smt, 10'000, never);
    CHECK(reached.has_value() == expected);
    const std::array found{reached, search::unroll(system, smt, 12, never),
                           search::simulate(system, 2'000, never)};
    for (std::size_t search = 0; search < found.size(); ++search) {
      if (!found[search]) continue;
      CHECK(is_derivation(system, *found[search]));
      ++finds[search];
    }
  }
  for (const int count : finds) CHECK(count > 10);
}

TEST_CASE("acceleration finds deep derivations in a few queries") {
  const std::string text = GENERATE(
      // Two phases, and an input that decides their lengths.
      clauses({"(=> (> y 0) (P 0 y))", "(=> (and (P x y) (< x y)) (P (+ x 1) y))",
               "(=> (P x x) (Q x 0))", "(=> (and (Q x y) (> x 0)) (Q (- x 1) (+ y 3)))",
               "(not (Q 0 37035))"}),
      // A cycle of two paths.
      clauses({"(P 0 0)", "(=> (P x y) (P (+ x 1) (ite (= (mod x 2) 0) (+ y 5) (- y 1))))",
               "(not (P x 20001))"}),
      // Nested loops.
      clauses({"(P 0 0)", "(=> (P x y) (Q x 0))", "(=> (and (Q x y) (< y 100)) (Q x (+ y 1)))",
               "(=> (Q x 100) (P (+ x 1) 0))", "(not (P 300 y))"}),
      // A second premise in each round.
      clauses({"(P 0 0)", "(Q x (+ x 1))", "(=> (and (P x y) (Q x u)) (P u (- y 2)))",
               "(not (P 2000 y))"}));
  INFO(text);
  Smt smt;
  const std::optional<Derivation> found = search::reach(horn::read(text).system, smt, 100, never);
  REQUIRE(found);
  CHECK(found->steps.size() > 2'000);
  CHECK(checker_status(text, *found) == 1);
}

TEST_CASE("simulation follows a loop that no stride describes") {
  const std::string text =
      clauses({"(P 0 0)", "(=> (and (P x y) (= (- u 1) x) (= v (+ y x))) (P u v))",
               "(not (and (P x y) (> y 1000000000)))"});
  const std::optional<Derivation> found = search::simulate(horn::read(text).system, 100'000, never);
  REQUIRE(found);
  CHECK(found->steps.size() == 44'724);
  CHECK(checker_status(text, *found) == 1);
}

TEST_CASE("a derivation of non-linear clauses derives each atom once") {
  const std::optional<Derivation> found = find(fibonacci);
  REQUIRE(found);
  CHECK(found->steps.size() == 27);
  CHECK(checker_status(fibonacci, *found) == 1);
}

TEST_CASE("no derivation rests on a division by zero") {
  const SearchMethod method =
      GENERATE(SearchMethod::simulation, SearchMethod::acceleration, SearchMethod::bmc);
  CHECK(!find(clauses({"(P 0 (div 1 0))", "(not (P x y))"}), method));
  CHECK(!find(clauses({"(P 5 0)", "(not (and (P x y) (= (mod x y) 5)))"}), method));
  const std::string guarded =
      clauses({"(P 5 0)", "(not (and (P x y) (or (> (div x y) 1) (= y 0))))"});
  const std::optional<Derivation> found = find(guarded, method);
  REQUIRE(found);
  CHECK(checker_status(guarded, *found) == 1);
}

TEST_CASE("a derivation too long to write down is not claimed") {
  const std::string text =
      clauses({"(P 0 0)", "(=> (P x y) (P (+ x 1) y))", "(not (P 1000000000000000000000 0))"});
  Smt smt;
  CHECK(!search::reach(horn::read(text).system, smt, 200, never));
}

TEST_CASE("certcheck rejects a changed derivation unless it is still one") {
  const ClauseSystem system = horn::read(fibonacci).system;
  const Derivation original = find(fibonacci).value();
  RandomClauses random(1);
  std::array<int, 2> outcomes{};
  for (int round = 0; round < 60; ++round) {
    std::vector<Derivation::Step> steps = original.steps;
    const auto step = steps.begin() + random.between(0, steps.size() - 2);
    if (round % 3 == 0) step->values[random.between(0, 3)] += random.between(1, 3);
    if (round % 3 == 1) std::iter_swap(step, step + 1);
    if (round % 3 == 2) steps.erase(step + random.between(0, 1));
    const bool is_valid = is_derivation(system, {steps});
    ++outcomes[is_valid ? 1 : 0];
    CHECK(checker_status(fibonacci, {steps}) == (is_valid ? 1 : 4));
  }
  CHECK(std::min(outcomes[0], outcomes[1]) > 0);
}

TEST_CASE("a projection holds its model, and only points that have a witness") {
  constexpr Var variables = 4;
  Smt smt;
  Solver solver(smt, never);
  RandomClauses random(2);
  for (int round = 0; round < 200; ++round) {
    Valuation model;
    while (model.size() < variables) model.emplace_back(random.between(-3, 3));
    const auto form = [&] {
      LinearForm result;
      for (int i = 0; i < 2; ++i)
        result.add_term(random.between(0, variables - 1), random.between(-3, 3));
      return result;
    };
    Facts facts;
    for (int i = random.between(1, 9); i > 0; --i) {
      LinearForm tight = form();
      tight.set_constant(-value_at(tight, model));
      const int kind = random.between(0, 7);
      if (kind == 0) facts.congruences.push_back({tight, random.between(2, 4)});
      if (kind > 0)
        facts.constraints.push_back({kind == 1 ? tight : tight + random.between(0, 5), kind == 1});
    }
    const Forms forms{form(), form()};
    const Facts image = image_around(facts, forms, model);
    const Valuation centre = values_at(forms, model);
    REQUIRE(contains(image, centre));
    for (int sample = 0; sample < 40; ++sample) {
      const Valuation point{centre[0] + random.between(-6, 6), centre[1] + random.between(-6, 6)};
      if (!contains(image, point)) continue;
      Facts witness = facts;
      for (const int i : {0, 1})
        witness.constraints.push_back(Constraint::equal(forms[i], point[i]));
      REQUIRE(solver.check_with(to_expr(witness)) == Answer::sat);
    }
  }
}
