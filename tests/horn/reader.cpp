#include "analyzer/frontend/horn/reader.hpp"

#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "analyzer/certificate/certificate.hpp"
#include "analyzer/ir/evaluate.hpp"
#include "analyzer/system/process.hpp"
#include "analyzer/system/stack.hpp"
#include "tests/support/shell.hpp"

using namespace polycert;

namespace {

const std::string declarations = "(declare-fun P (Int) Bool) (declare-fun Q (Int) Bool)\n";

// Each clause as `P Q -> P`, with `!` for `false`.
std::string shape_of(const std::string& commands) {
  const ClauseSystem system = horn::read(declarations + commands).system;
  std::string shape;
  for (const Clause& clause : system.clauses) {
    if (!shape.empty()) shape += "; ";
    for (const Atom& premise : clause.premises)
      shape += system.predicates[premise.predicate].name + " ";
    shape += "-> " + (clause.head ? system.predicates[clause.head->predicate].name : "!");
  }
  return shape;
}

std::string refusal_of(const std::string& text) {
  try {
    horn::read(text);
  } catch (const InputError& error) {
    return fmt::format("{}:{}: {}", error.at.line, error.at.column, error.what());
  }
  return "accepted";
}

std::string repeated(const std::string& text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) result += fmt::format(fmt::runtime(text), i, i + 1);
  return result;
}

}  // namespace

TEST_CASE("clauses are read as people write them") {
  const auto [commands, shape] = GENERATE(table<std::string, std::string>({
      {"(assert (P 3))", "-> P"},
      {"(assert (not (P 3)))", "P -> !"},
      {"(assert false)", "-> !"},
      {"(assert (=> false (P 1)))", "-> P"},
      {"(assert (forall ((x Int)) (=> (P x) (> x 0))))", "P -> !"},
      {"(assert (forall ((x Int)) (=> (P x) (Q x) (P (+ x 1)))))", "P Q -> P"},
      {"(assert (forall ((x Int)) (or (not (P x)) (Q x) (< x 0))))", "P -> Q"},
      {"(assert (forall ((x Int)) (=> (P x) (forall ((y Int)) (=> (> y x) (Q y))))))", "P -> Q"},
      {"(assert (not (exists ((x Int)) (and (P x) (Q x)))))", "P Q -> !"},
      {"(assert (=> (exists ((x Int)) (P x)) (Q 0)))", "P -> Q"},
      {"(assert (=> (or (P 0) (Q 0) (> 1 0) (> 2 0)) (Q 1)))", "P -> Q; Q -> Q; -> Q"},
      {"(assert (! (let ((a (P 1))) (=> (and a a) (Q 2))) :named step))", "P -> Q"},
      {"(define-fun both ((x Int)) Bool (and (P x) (Q x))) (assert (not (both 1)))", "P Q -> !"},
      {"(declare-fun |a b| () Bool) (assert |a b|) (assert (=> |a b| (|P| 0)))",
       "-> a b; a b -> P"},
      {"(assert (forall ((P Int)) (Q P)))", "-> Q"},
      {"(assert (forall ((x Int)) (=> (ite (> x 0) (P x) (Q x)) (P 0))))", "P -> P; Q -> P"},
      {"(define-fun abs ((x Int)) Bool (P x)) (assert (abs 1))", "-> P"},
      {"(set-info :source |a ) b|) (echo \"a \"\" )\") (check-sat) (get-model) (exit) (junk", ""},
  }));
  INFO(commands);
  CHECK(shape_of(commands) == shape);
}

TEST_CASE("terms have SMT-LIB's values") {
  const auto [term, value] = GENERATE(table<std::string, int>({
      {"(- 10 x 2)", 15},
      {"(- x)", 7},
      {"(* x x -1)", -49},
      {"(div x 2)", -4},
      {"(div x (- 2))", 4},
      {"(div 100 5 2)", 10},
      {"(mod x 3)", 2},
      {"(abs x)", 7},
      {"(ite (< x 0 1 2) 1 0)", 1},
      {"(ite (>= 3 x 0) 1 0)", 0},
      {"(ite (distinct x 1 x) 1 0)", 0},
      {"(ite (xor (< x 0) (< x 1) (< x 2)) 1 0)", 1},
      {"(ite (=> (> x 0) (> x 1) (> x 2)) 1 0)", 1},
      {"(ite (= (< x 0) (< x 1) true) 1 0)", 1},
      {"(let ((x 1) (y x)) (+ x y))", -6},
      {"(let ((y 5)) (less y))", 4},
      {"(let ((one 9)) (less x))", -8},
  }));
  const horn::Problem problem = horn::read(
      declarations + "(define-fun one () Int 1) (define-fun less ((x Int)) Int (- x one))" +
      "(assert (forall ((x Int)) (P " + term + ")))");
  const std::vector<Integer> values{-7};
  INFO(term);
  CHECK(Evaluator(values).value(problem.system.clauses[0].head->arguments[0]) == Integer(value));
}

TEST_CASE("bad input is refused at its position") {
  const auto [text, refusal] = GENERATE(table<std::string, std::string>({
      {"(declare-fun R (Real) Bool)", "2:17: the sort 'Real'"},
      {"(declare-fun R ((Array Int Int)) Bool)", "2:17: the sort '(Array Int Int)'"},
      {"(assert (forall ((x (_ BitVec 8))) true))", "2:21: the sort '(_ BitVec 8)'"},
      {"(declare-datatypes ((List 0)) (((nil))))", "2:1: the sort 'List'"},
      {"(assert (P 1.5))", "2:12: '1.5' has the sort Real"},
      {"(declare-fun f (Int) Int)", "2:22: 'f' has the sort Int"},
      {"(declare-fun P (Int) Bool)", "2:14: 'P' is declared twice"},
      {"(assert (P y))", "2:12: 'y' is not declared"},
      {"(assert (P 1 2))", "2:9: 'P' takes 1 argument, not 2"},
      {"(assert (P true))", "2:12: expected a term of sort Int"},
      {"(assert (P (mod 1)))", "2:12: 'mod' takes 2 arguments"},
      {"(assert (or (P 1) (Q 1)))", "2:19: not a Horn clause"},
      {"(assert (and (P 1) (Q 1)))", "2:14: not a Horn clause"},
      {"(assert (= (P 1) (Q 1)))", "2:12: not a Horn clause"},
      {"(assert (exists ((x Int)) (P x)))", "2:9: not a Horn clause"},
      {"(assert (forall ((x Int) (x Int)) (P x)))", "2:27: 'x' is bound twice"},
      {"(define-fun f ((x Int)) Int (f x))", "2:30: 'f' is not declared"},
      {"(assert (P (mod 7 3 2)))", "2:12: 'mod' takes 2 arguments"},
      {"(assert (P 1)", "2:1: this '(' is never closed"},
      {"(assert |P", "2:9: this '|' is never closed"},
      {"(check-sat))", "2:12: unexpected character ')'"},
  }));
  CHECK_THAT(refusal_of(declarations + text), Catch::StartsWith(refusal));
}

TEST_CASE("sharing keeps terms small, and what would explode meets a limit") {
  enlarge_stack();
  const auto doubled = [](const std::string& binding, const std::string& body) {
    return declarations + "(assert (forall ((a0 Int)) " + repeated(binding, 200) + body +
           std::string(202, ')');
  };
  CHECK(refusal_of(doubled("(let ((a{1} (+ a{0} a{0}))) ", "(P a200)")) == "accepted");
  const std::string first = "(define-fun f0 ((x Int)) Int x)";
  CHECK(refusal_of(first + repeated("(define-fun f{1} ((x Int)) Int (+ (f{0} x) (f{0} x)))",
                                    100)) == "accepted");
  const auto limit = Catch::Contains("limit");
  CHECK_THAT(
      refusal_of(first + repeated("(define-fun f{1} ((x Int)) Int (f{0} (f{0} (- x))))", 100)),
      limit);
  CHECK_THAT(refusal_of(doubled("(let ((a{1} (* (ite true 2 a0) (ite true 9 a0) (ite (= {0} 0) 1 "
                                "a{0}) (ite (= {0} 0) 1 a{0})))) ",
                                "(P a200)")),
             limit);
  CHECK_THAT(refusal_of(declarations + "(assert (not (and " + repeated("(or (P {0}) (Q {0}))", 40) +
                        ")))"),
             limit);
  CHECK_THAT(refusal_of(std::string(100'000, '(')), limit);
}

TEST_CASE("each query is a check, and a step names its assert and its variables in order") {
  const horn::Problem problem = horn::read(declarations + R"((assert (=> (or (P 0) (Q 0)) (P 1)))
  (assert (forall ((b Bool) (x Int)) (=> (exists ((y Int)) (P y)) b))))");
  REQUIRE(problem.checks.size() == 1);
  CHECK(problem.checks[0].at == Position{3, 3});
  CHECK(derivation_certificate(problem.system, problem.assert_numbers,
                               {{{1, {}}, {2, {0, -4, 1}}}}) ==
        "(set-info :certificate-version 1)\n(derivation\n(step 1)\n(step 2 false (- 4) 1))\n");
}
