// The domains as a user meets them, with the worked examples of the Cousots and of Blanchet.
#include <catch2/catch.hpp>
#include <sstream>

#include "tests/support/shell.hpp"

using namespace polycert::test;

namespace {

using Lines = std::vector<std::string>;

Outcome verify(const std::string& program, const std::string& arguments) {
  const Scratch scratch;
  scratch.write("p.w", program);
  return scratch.run("verify " + arguments + " p.w");
}

// What is printed in braces, point by point. The checker must accept the certificate.
Lines invariants(const std::string& program, const std::string& arguments) {
  const Outcome outcome = verify(program, arguments + " --invariants");
  INFO(outcome.out << outcome.err);
  REQUIRE((outcome.status == 0 || outcome.status == 2));
  Lines found;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines >> std::ws, line);) {
    if (line.starts_with("{ ")) found.push_back(line.substr(2, line.size() - 4));
  }
  return found;
}

// Safe under the second arguments, and only under those.
void needs(const std::string& program, const std::string& weak, const std::string& strong) {
  INFO(program << " with " << weak << ", then " << strong);
  CHECK(verify(program, weak).status == 2);
  CHECK(verify(program, strong).status == 0);
}

std::string counting_from(const std::string& start) {
  return "option strict; n := ?; i := " + start + "; while i < n do i := i + 1 od";
}

const std::string goto_loop = "x := 0; 2: x++; print x; if x < 5 goto 2; skip";
const std::string meeting = "while x <> y do x := x - 1; y := y + 1 od";

}  // namespace

TEST_CASE("the counting loops under both sign domains") {
  for (const std::string domain : {"simple-signs", "signs"}) {
    CHECK(invariants(counting_from("1"), "--domain " + domain) ==
          Lines{"n:ERR; i:ERR", "n:INI; i:ERR", "n:INI; i:POS", "n:POS; i:POS", "n:POS; i:POS",
                "n:INI; i:POS"});
  }
  CHECK(invariants(counting_from("0"), "--domain simple-signs") ==
        Lines{"n:ERR; i:ERR", "n:INI; i:ERR", "n:INI; i:INI", "n:INI; i:INI", "n:INI; i:INI",
              "n:INI; i:INI"});
  CHECK(invariants(counting_from("0"), "--domain signs") == Lines{"n:ERR; i:ERR", "n:INI; i:ERR",
                                                                  "n:INI; i:POSZ", "n:POS; i:POSZ",
                                                                  "n:POS; i:POS", "n:INI; i:POSZ"});
}

TEST_CASE("the error part of signs") {
  CHECK(invariants("option strict; x := (1 / 0); skip; x := 1", "--domain signs") ==
        Lines{"x:ERR", "x:BOT", "x:BOT", "x:BOT"});
  CHECK(invariants("option strict; if ? then x := 1 fi", "--domain simple-signs").back() ==
        "x:TOP");
}

TEST_CASE("a loop test refines through a negation") {
  CHECK(invariants("x := 0; y := ?; while x = -y do skip od", "--domain simple-signs") ==
        Lines{"x:INI; y:INI", "x:ZERO; y:INI", "x:ZERO; y:INI", "x:ZERO; y:ZERO", "x:ZERO; y:ZERO",
              "x:ZERO; y:INI"});
}

TEST_CASE("local iteration refutes the three-way test") {
  const std::string program =
      "x := 0; y := ?; z := ?; if (x = y) & (y = z) & ((z + 1) = x) then skip fi";
  for (const std::string domain : {"simple-signs", "signs"}) {
    CHECK(invariants(program, "--domain " + domain).at(4) == "x:BOT; y:BOT; z:BOT");
  }
  // In this order, one pass is not enough even for the backward operators.
  CHECK(verify("x := 0; if z + 1 = x & y = z & x = y then assert false fi", "--domain signs")
            .status == 0);
}

TEST_CASE("intervals count to 10000") {
  for (const std::string flags : {"", " --no-thresholds"}) {
    CHECK(invariants("x := 1; while x < 10000 do x := x + 1 od", "--domain intervals" + flags) ==
          Lines{"true", "x in [1, 10000]", "x in [1, 9999]", "x in [2, 10000]",
                "x in [10000, 10000]"});
  }
}

TEST_CASE("narrowing, delay and thresholds each find the bound of the goto loop") {
  const std::string plain = "--domain intervals --descents 0 ";
  CHECK(invariants(goto_loop, plain + "--no-thresholds").at(1) == "x in [0, +oo]");
  CHECK(invariants(goto_loop, "--domain intervals --no-thresholds").at(1) == "x in [0, 4]");
  CHECK(invariants(goto_loop, "--domain intervals --no-thresholds").back() == "x in [5, 5]");
  CHECK(invariants(goto_loop, plain + "--no-thresholds --widening-delay 5").at(1) == "x in [0, 4]");
  CHECK(invariants(goto_loop, plain).at(1) == "x in [0, 4]");
  CHECK(invariants(goto_loop, plain + "--thresholds -1,100,7").at(1) == "x in [0, 7]");
  CHECK(verify(goto_loop, "--thresholds 1,ten").status == 3);
}

TEST_CASE("a reduced product proves what its parts cannot") {
  const std::string by_threes = "x := 1; while x < 99 do x := x + 3 od; assert x = 100";
  needs(by_threes, "--domain intervals", "--domain intervals,congruences");
  CHECK(verify(by_threes, "--domain congruences").status == 2);
  CHECK(invariants(by_threes, "--domain intervals,congruences").at(2) ==
        "x in [1, 97]; x = 1 mod 3");

  needs("x := 2 * ? + 1; assume x >= 0; assert x > 0", "--domain signs", "--domain signs,parity");
}

TEST_CASE("each relational domain sees its own kind of fact") {
  const std::string loop = "assume n >= 0; i := 0; j := 0; while i < n do i++; j := j + 2 od;";
  needs(loop + "assert j = 2 * i", "--domain octagons", "--domain equalities");
  needs(loop + "assert i = n", "--domain equalities", "--domain octagons");
  needs(loop + "assert j = 2 * n", "--domain grids", "--domain polyhedra");
  needs("x := y; while ? do x := x + 4 od; assert x <> y + 2", "--domain equalities",
        "--domain grids");
}

TEST_CASE("the combinators keep cases apart") {
  const std::string flag = "if ? then x := -1 else x := 1 fi; y := x * x; assert y = 1";
  needs(flag, "--domain intervals", "--domain intervals --disjuncts 2");
  needs(flag, "--domain constants", "--domain constants --partition-branches 1");
  needs(flag, "--domain constants", "--domain constants --predicates 'x > 0'");
  needs("i := 0; while i < n do if i > 0 then assert last > 0 fi; last := 1; i++ od",
        "--domain intervals", "--domain intervals --partition-iterations 1");
  needs("i := 0; p := 1; while i < 60 do i++; p := 2 * p od; assert p > 1000000000",
        "--domain intervals", "--domain intervals --partition-iterations 60");
  needs("x := y; while ? do x++; y++ od; assert x = y", "--domain signs",
        "--domain signs --predicates 'x = y; 1 / x > 0'");
}

TEST_CASE("the best transformer knows what the operators cannot") {
  needs("y := x - x; assert y = 0", "--domain signs", "--domain signs --best");
  needs("y := x + x; assert y mod 2 = 0", "--domain parity", "--domain parity --best");
  CHECK(invariants("assume 0 <= x & x <= 100000; y := 3 * x - x - x", "--domain intervals --best")
            .back() == "x in [0, 100000]; y in [0, 100000]");
  needs("option strict; input x; y := x - x; assert y = 0", "--domain constants",
        "--domain constants --best --partition-branches 1");
}

TEST_CASE("the precondition of the meeting loop") {
  CHECK(verify(meeting, "precondition").out == "x >= y & (x - y) mod 2 = 0\n");
  CHECK(invariants(meeting, "precondition --domain polyhedra") ==
        Lines{"x >= y", "x >= y + 2", "x >= y + 1", "x >= y", "x = y"});
  CHECK(invariants("while x <> y do k := k - 1; x := x - 1; y := y + 1 od; assume k = 0",
                   "precondition") ==
        Lines{"x = y + 2 * k & x >= y", "x = y + 2 * k & x >= y + 2",
              "x = y + 2 * k + 2 & x >= y + 2", "x = y + 2 * k + 1 & x >= y + 1",
              "x = y + 2 * k & x >= y", "x = y & k = 0", "x = y & k = 0"});
}

TEST_CASE("a precondition speaks of initial values, and of runs that end") {
  const auto [program, expected] = GENERATE(table<std::string, std::string>({
      {"input x; assume x > 0", "true"},
      {"while true do skip od", "false"},
      {"array a[n]; a[3] := 1", "n >= 4"},
      {"if x > 0 then end fi; assert false", "x >= 1"},
      {"option bits 8; y := x + 100", "x <= 27"},
      {"option strict; print x", "false"},
  }));
  const Outcome outcome = verify(program, "precondition");
  CHECK(outcome.status == 0);
  CHECK(outcome.last_line() == expected);
}

TEST_CASE("bad uses of precondition are refused") {
  CHECK(verify("x := ", "precondition").err.starts_with("p.w:1:"));
  for (const std::string flags : {"--emit-cert", "--best", "--format html", "p.w"}) {
    CHECK(verify(meeting, "precondition " + flags).status == 3);
  }
}

TEST_CASE("the backward stage gives a certificate") {
  const Outcome backward = verify("assume x <> y; while ? do x++; y++ od; assert x <> y", "");
  CHECK(backward.status == 0);
  CHECK(backward.says("stage: backward"));
}

TEST_CASE("notes say what the invariants show") {
  const Outcome outcome = verify(
      "k := 3; i := 0;\n"
      "while i < 10 do\n"
      "  if i > 20 then\n"
      "    print 1; print 2\n"
      "  fi;\n"
      "  if i >= 0 then i++ fi;\n"
      "  if i > 5 then maybe := 1 fi\n"
      "od;\n"
      "while k < 3 do skip od;\n"
      "while true do assume maybe > 0 od",
      "");
  CHECK(outcome.out.substr(0, outcome.out.find("SAFE")) ==
        "p.w:1:1: note: the variable 'k' is constant: it is always 3\n"
        "p.w:3:3: note: the condition is always false\n"
        "p.w:4:5: note: this statement is unreachable\n"
        "p.w:6:3: note: the condition is always true\n"
        "p.w:9:1: note: the condition is always false\n"
        "p.w:9:16: note: this statement is unreachable\n"
        "p.w: note: the program has no check, so there is nothing to prove\n");
}
