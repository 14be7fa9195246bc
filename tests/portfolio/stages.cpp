// The stages as a user meets them: through verify, with certcheck confirming each answer.
#include <catch2/catch.hpp>

#include "tests/support/shell.hpp"

using namespace polycert::test;

namespace {

// Verifies, checks the certificate apart, and gives verify's output.
Outcome decide(const std::string& name, const std::string& text, const std::string& flags = "") {
  const Scratch scratch;
  scratch.write(name, text);
  Outcome outcome = scratch.run("verify " + name + " --emit-cert --timeout 600 " + flags);
  INFO(text << outcome.out << outcome.err);
  CHECK(!outcome.says("crashed"));
  if (outcome.status <= 1) CHECK(scratch.run("certcheck " + name).status == outcome.status);
  return outcome;
}

// The stage proves it alone, after the forward analysis, which does not. So no race decides.
void is_proved_by(const std::string& stage, const std::string& text,
                  const std::string& name = "p.w") {
  const Outcome outcome = decide(name, text, "--cores 1 --only polyhedra," + stage);
  INFO(text << outcome.out);
  CHECK(outcome.status == 0);
  CHECK(outcome.says("stage: " + stage + ";"));
  CHECK(decide(name, text, "--no-fallback").status == 0);
}

constexpr const char* up_then_down = R"(
  t := 0; height := 0;
  while t < 600 do
    if t < 300 then height := height + 2 else height := height - 2 fi;
    t++
  od;
  assert height = 0)";

}  // namespace

TEST_CASE("each shared program gets its expected verdict, confirmed by certcheck") {
  const auto cases = shared_dir("cases");
  if (!cases) return;
  std::size_t seen = 0;
  for (const auto& path : files_under(*cases, ".w")) {
    const std::string text = read_file(path);
    const bool is_safe = text.find("expect: safe") != std::string::npos;
    if (!is_safe && text.find("expect: unsafe") == std::string::npos) continue;
    INFO(path);
    CHECK(decide("case.w", text).status == (is_safe ? 0 : 1));
    ++seen;
  }
  CHECK(seen > 0);
}

TEST_CASE("the result names the stage that decided") {
  is_proved_by("polyhedra", "input n; assume n >= 0; i := 0; while i < n do i++ od; assert i = n");
  is_proved_by("guided", R"(
    a := 0; b := 0;
    while ? do
      if ? then a := a + 3; b++ else a++; b := b + 6 fi
    od;
    assert (6 * a - b) mod 17 = 0)");
  is_proved_by("disjunction", up_then_down);
  is_proved_by("arrays", R"(
    input n; assume n >= 1; array a[n]; i := 0;
    while i < n do a[i] := i + 5; i++ od;
    input j; assume 0 <= j & j < n; assert a[j] >= 5)");
  is_proved_by("arrays", R"(
    array a[2]; a[0] := 0; a[1] := 9;
    while ? do a[0] := a[0] + 1; a[1] := a[1] - 1 od;
    assert a[0] + a[1] = 9)");
}

TEST_CASE("a hard loop is proved at the end of a long program") {
  std::string text;
  for (int loop = 0; loop < 60; ++loop)
    text += "input n; i := 0; while i < n do i++ od; assert i >= 0;";
  is_proved_by("disjunction", text + up_then_down);
}

TEST_CASE("a variable with few values is split on") {
  is_proved_by("disjunction", R"(
    input step; assume 2 <= step & step <= 7; x := 0;
    while x < 5000 * step do x := x + step od;
    assert x = 5000 * step)");
}

TEST_CASE("bounds from the size of a word leave no dead variable in an invariant") {
  is_proved_by("disjunction", R"(
    input a; input b; assume 0 <= a & a <= 4294967295 & a <= b & b <= 4294967295;
    t := 0; height := a;
    while t < 600 do
      input c; input d; assume c <= 2147483647 & d <= c & d >= -2147483648 & c <= d + 7;
      if t < 300 then height++ else height-- fi;
      t++
    od;
    assert height = a)");
}

TEST_CASE("recursive clauses get a model of the original predicates") {
  is_proved_by("disjunction", R"(
    (set-logic HORN)
    (declare-fun ways (Int Int) Bool)
    (declare-fun asked (Int Bool) Bool)
    (declare-fun unused (Int) Bool)
    (assert (ways 0 1))
    (assert (ways 1 1))
    (assert (ways 2 2))
    (assert (forall ((n Int) (a Int) (b Int))
      (=> (and (>= n 3) (ways (- n 1) a) (ways (- n 3) b)) (ways n (+ a b)))))
    (assert (forall ((w Int)) (=> (ways 7 w) (asked (* 2 w) (> w 0)))))
    (assert (forall ((w Int)) (=> (ways w w) (unused w))))
    (assert (forall ((d Int) (p Bool)) (=> (asked d p) (and p (= d 26)))))
    (check-sat))",
               "p.smt2");
}

TEST_CASE("a certificate has the same bytes on every run, and only what the proof needs") {
  const Scratch scratch;
  scratch.write("p.w", std::string("spare := 7;") + up_then_down + "; print spare");
  const std::string command = "verify p.w --timeout 600 --only polyhedra,disjunction --cert-file ";
  REQUIRE(scratch.run(command + "a && " + command + "b").status == 0);
  CHECK(scratch.read("a") == scratch.read("b"));
  CHECK(scratch.read("a").find("height") != std::string::npos);
  CHECK(scratch.read("a").find("spare") == std::string::npos);
}

TEST_CASE("a chosen analysis runs alone") {
  CHECK(decide("p.w", up_then_down, "--domain polyhedra").status == 2);
  const std::string toggle =
      "x := 1; y := 0; while ? do t := x; x := y; y := t od; assert x + y = 1";
  CHECK(decide("p.w", toggle, "--predicates 'x = 0; x = 1; y = 0; y = 1'").status == 0);
  CHECK(decide("p.w", toggle, "--predicates 'x = 0; x = 1; y = 0; y = 1' --cartesian").status == 2);
  CHECK(decide("p.w", toggle, "--predicates 'x + y = 1' --cartesian").status == 0);
  CHECK(decide("p.w", toggle, "--predicates 'x >= 0'").status == 2);
  const Outcome refused = decide("p.w", toggle, "--predicates 'x = 0; z = 1'");
  CHECK(refused.status == 3);
  CHECK(refused.says("--predicates, column 8: there is no variable 'z'"));
}

TEST_CASE("undecided clauses give `unknown` and no certificate") {
  const Scratch scratch;
  scratch.write("p.smt2", R"(
    (declare-fun p (Int Int) Bool)
    (assert (p 0 0))
    (assert (forall ((x Int) (y Int)) (=> (p x y) (p (+ x 1) (+ y 1)))))
    (assert (forall ((x Int) (y Int)) (=> (p x y) (= x y)))))");
  const Outcome weak = scratch.run("verify p.smt2 --emit-cert --domain intervals");
  CHECK(weak.status == 2);
  CHECK(weak.out.starts_with("unknown\n"));
  CHECK(!std::filesystem::exists(scratch.path() / "p.smt2.cert"));
  CHECK(scratch.run("verify p.smt2 --predicates 'x1 = x2'").out.starts_with("sat\n"));
  CHECK(scratch.run("verify p.smt2 --disjuncts 2").says("apply to programs only"));
  CHECK(scratch.run("verify p.smt2 --domain octagons").out.starts_with("sat\n"));
}

// A sanitized verify shares Z3's C++ library; any other has a copy of its own.
#ifndef __SANITIZE_ADDRESS__
TEST_CASE("verify lends no part of its C++ library to Z3") {
  const Scratch scratch;
  const Outcome symbols = scratch.run("nm -DC --defined-only " + shell_quote(bin_dir() / "verify"));
  REQUIRE(symbols.status == 0);
  CHECK(!symbols.says("std::"));
}
#endif

TEST_CASE("a bug does not end the analysis of the other checks") {
  const Outcome outcome =
      decide("p.w", std::string("input x; assert x <> 123456789 * 7;") + up_then_down);
  CHECK(outcome.status == 1);
  CHECK(outcome.says("1 of 2 checks proved, 1 failed"));
}

TEST_CASE("sums are bounded by their rates, and short runs are listed") {
  is_proved_by(
      "rates",
      "option bits 32; assume n <= 1000; s := 0; i := 1; while i <= n do s := s + i; i++ od");
  is_proved_by("enumeration",
               "s := 0; i := 1; while i <= 100 do s := s + i; i++ od; assert s = 5050");
}
