// From programs with the new forms to verdicts that certcheck accepts.
#include <catch2/catch.hpp>

#include "tests/procedures/generator.hpp"
#include "tests/support/inputs.hpp"

using namespace polycert::test;
using Catch::Contains;

namespace {

const std::string sum = R"(
  procedure sum(n) returns (s) local (i) do
    s := 0; i := 0
    head: if !(i < n) goto done
    s := s + i; assert s <= 2147483647
    i := i + 1
    goto head
    done:
  od
)";

const std::string collatz = R"(
  procedure steps(n) returns (r) do
    r := 0
    while n <> 1 do
      if n mod 2 = 0 then n := n / 2 else n := 3 * n + 1 fi
      r++
    od
  od
)";

// Its expansion has 2^20 copies of the first procedure.
std::string huge_program() {
  std::string text = "x := 0 procedure p0() do x++ od\n";
  for (int i = 1; i <= 20; ++i) {
    const std::string call = " call p" + std::to_string(i - 1) + "()";
    text +=
        "procedure p" + std::to_string(i) + "() do" + call + " if x < 99 then" + call + " fi od\n";
  }
  return text + "call p20()\n";
}

Outcome verify(const std::string& text, const std::string& flags = "") {
  const Scratch scratch;
  scratch.write("p.w", text);
  Outcome outcome = scratch.run("verify p.w --cores 1 " + flags);
  CHECK_FALSE(outcome.says("crashed"));
  return outcome;
}

void check_verdict(const std::string& text, const std::string& stages, ExitStatus status) {
  const Outcome outcome = verify(text, "--only " + stages);
  CAPTURE(text, stages, outcome.out, outcome.err);
  CHECK(outcome.status == status);
}

}  // namespace

TEST_CASE("a check in a procedure is one check, proved in every expansion") {
  const std::string calls = "input n; assume 0 <= n & n <= 1000; call a := sum(n) call b := sum(";
  CHECK_THAT(verify(sum + calls + "n + 1)").last_line(), Contains("SAFE: 1 of 1 check proved"));
  CHECK_THAT(verify(sum + calls + "n + 70000)").last_line(),
             Contains("UNSAFE: 0 of 1 check proved, 1 failed"));
  const Outcome uncalled = verify(sum, "--no-check");
  CHECK_THAT(uncalled.last_line(), Contains("SAFE: 1 of 1"));
  CHECK(uncalled.says("unreachable"));
  CHECK_FALSE(verify("procedure f(x) do if x > 0 then assert x <> 0 fi od call f(0) call f(1)")
                  .says("unreachable"));
}

TEST_CASE("a recursive call goes to the open entry, and may write what its callees can") {
  const std::string down =
      "procedure f(n) local (k) do assert n >= 0 k := n if n > 0 then g++ a[0] := 1 call f(n - 1) "
      "fi ";
  const std::string start = " od array a[2] g := 0 h := 0 input m assume m >= 0 call f(m) ";
  check_verdict(down + "assert k = n" + start + "assert h = 0 print a[1]", "polyhedra", kSafe);
  check_verdict(down + start + "assert g <= 1", "polyhedra,runs", kUnsafe);
  check_verdict(down + "assert g < 7 | n <> 12345" + start, "polyhedra", kUnknown);
  check_verdict(replaced(down, "n >= 0", "g < 7 | n <> 12345") + start, "search", kUnsafe);
}

TEST_CASE("bit operations and tables are exact in proofs, and floating point is not") {
  check_verdict(
      "array t[256] := [1] n := any(0, 255) c := 0 while ? do "
      "c := bit_xor(shift_right(c, ?, 32), ?, 32) print t[bit_and(c, n, 32)] od assert c < "
      "4294967296",
      "intervals", kSafe);
  check_verdict("input x assert bit_and(x, 240, 8) mod 16 = 0 & signed(x, 8) < 128", "polyhedra",
                kSafe);
  check_verdict("array z[99] := [] i := 0 while i < 99 do assert z[i] = 0 i++ od",
                "polyhedra,arrays", kSafe);
  check_verdict(
      "array t[3] := [4, 0, 6] i := 0 s := 0 while i < 3 do s := s + t[i] i++ od assert s = 10",
      "enumeration", kSafe);
  check_verdict("input x input y assert bit_and(x, y, 32) <> 4660 | x < 99999 | y <= x", "search",
                kUnsafe);
  check_verdict("assert float_compare(?, ?, 32) <= 3", "polyhedra", kSafe);
  check_verdict("assert float_add(0, 0, 32) = 0", "polyhedra,search", kUnknown);
}

TEST_CASE("a counterexample gives a read the value that was chosen at its forget") {
  check_verdict(
      "procedure f() returns (r) local (u, i) do forget u in 1000, 2000000000 i := 0 "
      "while i < 3 do i++ od r := u - any(5, 6) od "
      "call x := f() call y := f() assert x <> 3 * y + 1234567",
      "search", kUnsafe);
}

TEST_CASE("runs are a proof, which can be checked again") {
  const auto [stage, rest] = GENERATE(table<std::string, std::string>(
      {{"execution", "call r := steps(27) assert r = 111"},
       {"exhaustion",
        "forget k in 0, 9 call r := steps(10 * any(0, 9) + k + 1) assert r <= 118"}}));
  const Scratch scratch;
  scratch.write("p.w", collatz + rest + "\nif r = 117 then assert r = 0 fi");
  const Outcome outcome = scratch.run("verify p.w --cores 1 --emit-cert");
  CHECK_THAT(outcome.last_line(), Contains("(stage: " + stage + "; checked"));
  CHECK(outcome.says("p.w:10:17: warning: the assertion is unreachable"));
  CHECK_THAT(scratch.read("p.w.cert"), Contains("(" + stage + ")"));
  CHECK(scratch.run("verify p.w --recheck").status == kSafe);
  CHECK_THAT(scratch.run("verify p.w --invariants --only polyhedra," + stage).out,
             Contains("steps.r >= 0"));
}

TEST_CASE("exhaustion finds every failure, and gives up where it cannot end") {
  const Outcome outcome =
      verify("x := any(0, 999) assert x <> 777 assert x <> 888", "--only exhaustion");
  CHECK_THAT(outcome.last_line(), Contains("2 failed"));
  for (const char* inputs : {"x := ?", "x := any(0, 4294967295)", "while any(0, 1) = 0 do od",
                             "i := 0 while i < 60 do x := any(0, 1) i++ od"}) {
    check_verdict(inputs + std::string(" call r := steps(27) assert r = 111") + collatz,
                  "exhaustion", kUnknown);
  }
}

TEST_CASE("a program too large to expand is still run") {
  CHECK_THAT(verify(huge_program() + "assert x >= 99").last_line(),
             Contains("(stage: execution; checked"));
  CHECK(verify(huge_program() + "assert x < any(0, 999)", "--invariants").status == kUnsafe);
  CHECK(verify(huge_program(), "--domain intervals --no-check").says("too large"));
}

TEST_CASE("a long counterexample is shown by its last steps") {
  const Outcome outcome =
      verify("i := 0 while i < 1000000 do i++ od assert i = 0", "--only execution");
  CHECK(outcome.says("of 2000003 steps"));
  CHECK(outcome.says("i = 999999"));
}

TEST_CASE("certcheck accepts the invariants of random programs") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const std::string text = random_program(seed, {.has_recursion = seed % 2 == 0});
    CAPTURE(text);
    CHECK(verify(text, "--only intervals --timeout 3").status <= kUnknown);
  }
}
