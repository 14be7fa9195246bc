// `verify audit random --solver`, on shell scripts that play a solver.
#include <catch2/catch.hpp>

#include "tests/support/shell.hpp"

namespace polycert::test {

namespace {

const std::string problem =
    "(set-logic HORN)\n(declare-fun P (Int) Bool)\n(declare-fun Q (Int) Bool)\n(assert (P 1))\n"
    "(assert (forall ((x Int)) (=> (P x) (Q x))))\n"
    "(assert (forall ((x Int)) (=> (Q x) (> x 0))))\n(check-sat)\n";

const std::string audit = "verify audit random --solver 'sh solver {}' --replay p.smt2 ";

// Leaves a child that writes its id to `child` and then waits for ever.
const std::string starts_child = "tail -f /dev/null & echo $! > pid; mv pid child\n";

// Waits until that child has ended. One that has not, after a minute or more, is killed.
bool child_ends(const Scratch& scratch) {
  return scratch
             .run(R"(child=$(cat child) || exit 1
      for try in $(seq 3000); do
        grep -qs 'State:.[RSD]' /proc/$child/status || exit 0
        sleep 0.02
      done
      kill $child; exit 1)")
             .status == 0;
}

}  // namespace

TEST_CASE("a solver is accused only of a clause that its own definitions violate") {
  const std::string p = "(define-fun P ((x Int)) Bool (= x 1))";
  const std::string q = "(define-fun Q ((x Int)) Bool (> x 0))";
  const std::string wrong_p = "(define-fun P ((x Int)) Bool false)";
  const std::string helper = "(define-fun k!0 ((x Int)) Int x)";
  const std::string unread = "a model that could not be read";
  const auto [output, status, text] = GENERATE_COPY(table<std::string, int, std::string>({
      {"sat (" + p + q + ")", 0, "model confirmed"},
      {"sat (" + helper + p + q + ")", 0, unread},
      {"sat (" + helper + p + "(define-fun Q ((x Int)) Bool (> (k!0 x) 0)))", 0, unread},
      {"sat (" + p + ")", 0, unread},
      {"sat (" + p + q, 0, unread},
      {"sat (" + wrong_p + q + ")", 1, "a wrong model"},
      {"sat (" + helper + wrong_p + q + ")", 1, "a wrong model"},
      {"sat (" + wrong_p + ")", 1, "a wrong model"},
      {"(error \"unknown constant\")\nunsat", 2, "a problem that the solver could not read"},
  }));
  const Scratch scratch;
  scratch.write("p.smt2", problem);
  scratch.write("output", output);
  scratch.write("solver", "cat output");
  const Outcome outcome = scratch.run(audit + "--timeout inf");
  INFO(output << "\n" << outcome.out);
  CHECK(outcome.status == status);
  CHECK(outcome.says(text));
}

TEST_CASE("a solver's children end when it exits") {
  const Scratch scratch;
  scratch.write("p.smt2", problem);
  scratch.write("solver", starts_child + "echo sat");
  CHECK(scratch.run(audit + "--timeout inf").says("solver: right verdict"));
  CHECK(child_ends(scratch));
}

TEST_CASE("a solver's children end when it times out") {
  const Scratch scratch;
  scratch.write("p.smt2", problem);
  scratch.write("solver", starts_child + "wait");
  // The same limit holds for our own verdict, so a slow machine needs a longer one.
  Outcome outcome;
  for (int seconds = 1; seconds < 1000 && scratch.read("child").empty(); seconds *= 3) {
    outcome = scratch.run(audit + "--timeout " + std::to_string(seconds));
  }
  CHECK(outcome.status == 2);
  CHECK(outcome.says("solver: timeout"));
  CHECK(child_ends(scratch));
}

TEST_CASE("a solver's children end when verify is interrupted or killed") {
  // Ctrl-C signals the whole foreground group, which `setsid` makes verify's own.
  const std::string signal = GENERATE("-INT -$verify", "-KILL $verify", "-KILL -$verify");
  const Scratch scratch;
  scratch.write("p.smt2", problem);
  scratch.write("solver", starts_child + "wait");
  scratch.run("TMPDIR=$PWD setsid env --default-signal=INT " + audit +
              "--timeout inf & verify=$!\n" + "until [ -f child ]; do sleep 0.02; done; kill " +
              signal + "; wait");
  INFO(signal);
  CHECK(child_ends(scratch));
}

TEST_CASE("a failing file is saved beside a file of its name, not over it") {
  const Scratch scratch;
  scratch.write("solver", "exit 9");
  scratch.write("audit-1-0.smt2", "my notes");
  const std::string command = "verify audit random --solver 'sh solver {}' --count 1 --timeout inf";
  const Outcome outcome = scratch.run(command);
  INFO(outcome.out << outcome.err);
  CHECK(scratch.read("audit-1-0.smt2") == "my notes");
  CHECK(outcome.says("--replay audit-1-0-2.smt2"));
  CHECK_THAT(scratch.read("audit-1-0-2.smt2"), Catch::StartsWith("(set-logic HORN)"));
}

}  // namespace polycert::test
