// The certificates that are judged by running the program, and the cells of a run's arrays.
#include <map>
#include <random>

#include "tests/checker/certcheck.hpp"
#include "trusted/w/cells.hpp"
#include "trusted/w/parser.hpp"
#include "trusted/w/replay.hpp"

namespace polycert::test {
namespace {

namespace w = ::certcheck::w;
using std::string;
using Rows = std::vector<std::pair<string, string>>;

TEST_CASE("an execution proves every check, reached or not") {
  for (const string program : {"assert 1 assume 0 assert 0", "assert 1 end      assert 0"}) {
    const Outcome outcome = check_program(program, "(execution)", "--format json");
    CHECK(outcome.status == kSafe);
    CHECK(outcome.says(listed("assert", 1, 1, "proved") + "," + listed("assert", 1, 19, "proved")));
  }
  CHECK(check_program("print 0 && ? print 1 || any(0, 1)", "(execution)").status == kSafe);
}

TEST_CASE("an execution is invalid if it takes any input or fails a check") {
  for (const string program :
       {"input x", "print x", "array a[1] print a[0]", "print any(3, 3)", "assume ? = 1",
        "x := 1 forget x in 0, 0 print x", "procedure f() returns (r) do od call x := f()",
        "assert 1 assert 0", "option bits 8 x := 127 x++", "option strict print x"}) {
    INFO(program);
    const Outcome outcome = check_program(program, "(execution)", "--format json");
    CHECK(outcome.status == kInvalid);
    CHECK(!outcome.says(R"("proved")"));
  }
}

TEST_CASE("an exhaustion makes each run once, and each from its own state") {
  for (const auto& [program, runs] :
       Rows{{"skip", "1"},
            {"print any(-1, 1) * any(5, 5) + any(0, 3)", "12"},
            {"x := any(0, 2) if x = 1 then print any(0, 9) fi", "12"},
            {"forget x in 0, 9 forget y in 0, 9 assert x = x", "10"},
            {"x := any(0, 9) assume x = 4 print any(0, 1)", "11"},
            {"array a[1] := [] n := 0 print any(0, 2) a[0] := a[0] + 1 n++ assert a[0] + n = 2",
             "3"},
            {"procedure f(n) returns (r, s) do forget r in 0, 1 forget s in 0, 1 "
             "if n > 0 then call x, y := f(n - 1) fi od call x, y := f(2)",
             "64"}}) {
    CHECK(check_program(program + " assert 1", "(exhaustion)").last_line() ==
          "SAFE: every run ends without a failed check; runs: " + runs);
  }
}

TEST_CASE("an exhaustion is invalid if any run fails a check or takes an input with no range") {
  for (int bad = 0; bad < 12; ++bad) {
    const string program = fmt::format("assert 4 * any(0, 2) + any(0, 3) <> {}", bad);
    CHECK(check_program(program, "(exhaustion)").last_line() == "INVALID: a run fails a check");
  }
  for (const string program :
       {"if any(0, 3) = 3 then input x fi", "option bits 2 print ?", "array a[1] print a[0]",
        "procedure f(n) local (t) do if n then print t fi forget t in 0, 1 od call f(0) call "
        "f(1)"}) {
    CHECK(check_program(program, "(exhaustion)").last_line() ==
          "INVALID: line 1 takes an input with no range");
  }
}

TEST_CASE("a certificate of runs stands alone") {
  for (const string certificate :
       {"(execution) (execution)", "(exhaustion) (counterexample)", "(counterexample) (execution)",
        "(execution) (define-fun loop_1 () Bool true)",
        "(define-fun loop_1 () Bool true) (exhaustion)"}) {
    require_refusal(check_program("while 0 do od", certificate), "must stand alone");
  }
  require_refusal(check_program("skip", "(execution 1)"), "expected ')'");
  require_refusal(check_clauses("(assert false)", "(execution)"), "'execution' is not allowed");
}

TEST_CASE("running out of steps is UNKNOWN") {
  for (const string text : {"l: goto l", "while 1 do od", "procedure f() do call f() od call f()",
                            "print any(0, 100000)"}) {
    const ::certcheck::Source source{"p.w", text};
    ::certcheck::Report report;
    ::certcheck::Task task{source, source, report};
    w::exhaust(w::parse_program(source, task.terms), task, 1000);
    CHECK(report.findings().verdict == ::certcheck::Verdict::Unknown);
    CHECK(report.findings().summary == "the run is past the limit of 1000 steps");
  }
}

TEST_CASE("an array in a run holds what a map holds") {
  using ::certcheck::Integer;
  std::mt19937 random(1);
  const Integer huge = Integer::power_of_two(127);
  const std::vector<Integer> values = {0, -1, 7, huge, -huge, huge - 1, huge * huge};
  const auto some_index = [&] {
    const Integer near = random() % (random() % 2 == 0 ? 300 : 30'000);
    return random() % 8 == 0 ? near + Integer::power_of_two(64 * (1 + random() % 2)) : near;
  };
  w::Cells cells;
  std::map<Integer, Integer> expected;
  for (int round = 0; round < 20'000; ++round) {
    const Integer written = some_index();
    expected[written] = values[random() % values.size()];
    cells.write(written, expected[written]);

    const Integer index = some_index();
    Integer value;
    const bool is_written = cells.read(index, value);
    if (is_written != expected.contains(index) || (is_written && value != expected[index])) {
      FAIL("cell " << index.text() << " in round " << round);
    }
  }
}

}  // namespace
}  // namespace polycert::test
