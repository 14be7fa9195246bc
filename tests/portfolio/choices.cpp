// --cores, --only and --skip, and what the notes say, as a user meets them.
#include <catch2/catch.hpp>

#include "analyzer/portfolio/stage_names.hpp"
#include "tests/support/inputs.hpp"

using namespace polycert::test;

namespace {

constexpr const char* two_counters = R"(
  (declare-fun p (Int Int) Bool)
  (assert (p 0 0))
  (assert (forall ((x Int) (y Int)) (=> (p x y) (p (+ x 1) (+ y 1)))))
  (assert (forall ((x Int) (y Int)) (=> (p x y) (= x y)))))";

Outcome verify(const std::string& name, const std::string& text, const std::string& flags = "") {
  const Scratch scratch;
  scratch.write(name, text);
  return scratch.run("verify " + name + " --timeout 600 " + flags);
}

}  // namespace

TEST_CASE("every released stage name is still one") {
  for (const char* name :
       {"polyhedra", "runs", "backward", "simplification", "guided", "search", "arrays",
        "disjunction", "rates", "enumeration", "predicates", "fallback"}) {
    CHECK_THAT(polycert::stage_names(), Catch::VectorContains(std::string(name)));
  }
}

TEST_CASE("--only and --skip choose the stages that run") {
  for (const std::string stage : {"guided", "disjunction", "fallback"}) {
    CHECK(verify("p.smt2", two_counters, "--only " + stage).says("stage: " + stage + ";"));
  }
  CHECK(verify("p.smt2", two_counters, "--only guided,fallback --skip guided")
            .says("stage: fallback;"));
  CHECK(verify("p.smt2", two_counters, "--only simplification").status == kUnknown);
  CHECK(verify("p.smt2", two_counters, "--skip simplification").status == kSafe);

  const std::string bug = "input x; assert x <> 7";
  CHECK(verify("p.w", bug, "--only runs").says("stage: runs;"));
  CHECK(verify("p.w", bug, "--skip runs,fallback").says("stage: search;"));
  CHECK(verify("p.w", bug, "--only polyhedra").status == kUnknown);
}

TEST_CASE("a stage that was left out never gets the credit") {
  const Outcome outcome = verify("p.w", "x := 1; assert x = 1", "--only runs");
  CHECK(outcome.status == kSafe);
  CHECK(outcome.says("stage: certcheck;"));
}

TEST_CASE("a choice of stages that makes no sense is refused") {
  require_refusal(verify("p.w", "skip", "--only polyhedron"), "polyhedra");
  require_refusal(verify("p.w", "skip", "--skip nothing"), "fallback");
  require_refusal(verify("p.w", "skip", "--only runs --skip runs"), "no stage");
  require_refusal(verify("p.w", "skip", "--only fallback --no-fallback"), "no stage");
  require_refusal(verify("p.w", "skip", "--only runs --domain signs"), "--domain");
  require_refusal(verify("p.w", "skip", "--cores 0"), "--cores");
  CHECK(verify("p.smt2", two_counters, "--only runs").says("no chosen stage applies"));
}

TEST_CASE("the default proves what intervals alone can") {
  const auto cases = shared_dir("cases/pitfalls");
  if (!cases) return;
  const std::string text = read_file(*cases / "intervals-would-do.c");
  const Outcome outcome = verify("p.c", text, "--cores 1");
  if (outcome.says("libclang")) return skip("C needs libclang");
  CHECK(outcome.status == kSafe);
  CHECK(verify("p.c", text, "--only intervals").says("stage: intervals;"));
}

TEST_CASE("a note that rests on a failed check says so") {
  const Outcome beside_bug =
      verify("p.w", "input x; array a[3]; print a[x]; if x < 3 then skip fi");
  CHECK(beside_bug.status == kUnsafe);
  CHECK(
      beside_bug.says("always true; this holds only for runs that pass the bounds check at 1:28"));
  CHECK(verify("p.w", "input x; assert x = 2; y := x; print y")
            .says("always 2; this holds only for runs that pass the assert check at 1:10"));
  CHECK(verify("p.w", "input x; assert x > 0; assert x > 5; if x < 0 then print 1 fi")
            .says("unreachable; this holds only for runs that pass the failed or open checks"));
  const Outcome before_bug = verify("p.w", "x := 1; if x < 3 then skip fi; assert ?");
  CHECK(before_bug.says("the condition is always true\n"));
}

TEST_CASE("an assertion that only the solver shows to be unreachable is warned of") {
  const std::string apart = "input x; assume x < 0 | x > 9; assume 2 <= x & x <= 5;\n";
  const Outcome vacuous = verify("p.w", apart + "assert x >= 0");
  CHECK(vacuous.status == kSafe);
  CHECK(vacuous.says("p.w:2:1: warning:"));
  CHECK(vacuous.says("unreachable"));
  CHECK(!verify("p.w", "input x; input y; assume x = 71 * y + 12345 & y > 99; assert x >= 0")
             .says("unreachable"));
}
