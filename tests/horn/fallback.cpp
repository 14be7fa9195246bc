#include "analyzer/engines/spacer.hpp"

#include <catch2/catch.hpp>

#include "analyzer/certificate/certificate.hpp"
#include "analyzer/frontend/horn/reader.hpp"
#include "analyzer/ir/evaluate.hpp"
#include "tests/support/shell.hpp"

using namespace polycert;

namespace {

const std::string declarations = "(declare-fun P (Int) Bool) (declare-fun Q (Int) Bool)\n";

SpacerAnswer fallback_on(const horn::Problem& problem) {
  return ask_spacer(problem.system, Interpretation(problem.system.predicates.size()), Deadline());
}

}  // namespace

TEST_CASE("the fallback's model holds, and its unsat is a derivation") {
  const std::string clauses = declarations + R"(
    (assert (P 0)) (assert (forall ((x Int)) (=> (> x 0) (Q x))))
    (assert (forall ((x Int) (y Int)) (=> (and (P x) (Q y) (P x) (< y 3)) (P (+ x y))))))";
  const SpacerAnswer safe = fallback_on(horn::read(clauses + "(assert (not (P (- 1))))"));
  REQUIRE(safe.model);
  for (const int x : {-1, 0, 7}) {
    const std::vector<Integer> values{x};
    CHECK(Evaluator(values).holds((*safe.model)[0]) == (x >= 0));
  }
  const std::string text = clauses + "(assert (not (P 5)))";
  const horn::Problem problem = horn::read(text);
  const SpacerAnswer unsafe = fallback_on(problem);
  REQUIRE(unsafe.derivation);
  const test::Scratch scratch;
  scratch.write("p.smt2", text);
  scratch.write("p.smt2.cert",
                derivation_certificate(problem.system, problem.assert_numbers, *unsafe.derivation));
  CHECK(scratch.run("certcheck p.smt2").status == 1);
}

TEST_CASE("the fallback claims nothing that rests on a division by zero") {
  const SpacerAnswer answer =
      fallback_on(horn::read(declarations + "(assert (P (div 1 0))) (assert (not (P 4)))"));
  CHECK(!answer.derivation);
  CHECK(!answer.model);
}
