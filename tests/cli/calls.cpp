// Many files in one call, terminals, and writes that fail.
#include <catch2/catch.hpp>

#include "tests/support/shell.hpp"

using namespace polycert::test;
using Catch::Contains;
using Catch::StartsWith;

namespace {

// Starts a call whose first worker waits for ever, and finds that worker's id.
const std::string with_a_stuck_worker =
    "mkfifo stuck.w; echo 'assert 1' >fine.w; verify stuck.w fine.w --timeout inf & call=$!\n"
    "until worker=$(cat /proc/$call/task/*/children) && [ -n \"$worker\" ]; do sleep 0.02; done\n";

std::string on_a_terminal(const std::string& command) {
  return "unset NO_COLOR; TERM=xterm script -qec " + shell_quote(command) + " /dev/null";
}

}  // namespace

TEST_CASE("a folder stands for its sources, reported in order") {
  const Scratch scratch;
  scratch.write("tasks/a.w", "assert 1");
  scratch.write("tasks/deep/b.w", "assert 0");
  scratch.write("tasks/deep/c.smt2", "(declare-fun p () Bool) (assert (=> p false))");
  scratch.write("tasks/.hidden/d.w", "(");
  scratch.write("tasks/notes.txt", "(");
  const std::string jobs = GENERATE("1", "3", "0");
  const std::string command = "verify tasks --emit-cert --emit-horn -j " + jobs;
  const Outcome outcome = scratch.run("ln -s .. tasks/deep/loop; " + command);
  CHECK(outcome.status == 1);
  CHECK(outcome.last_line() == "UNSAFE: 3 files: 2 safe, 1 unsafe");
  CHECK(outcome.err.empty());
  CHECK(scratch.run(command + " | awk '/^  [A-Z]/ { print $1, $2, $3, $4, $NF }'").out ==
        "SAFE 1 0 0 tasks/a.w\nUNSAFE 0 1 0 tasks/deep/b.w\nSAFE 1 0 0 tasks/deep/c.smt2\n");
  CHECK(scratch.run("certcheck tasks/deep/b.w").status == 1);

  const Outcome with_error = scratch.run("verify absent.w tasks --format json -j " + jobs);
  CHECK(with_error.status == 3);
  CHECK(std::count(with_error.out.begin(), with_error.out.end(), '\n') == 4);
  CHECK(scratch.run("verify tasks --cert-file one.cert").status == 3);
}

TEST_CASE("one file's crash or timeout does not stop the others") {
  const Scratch scratch;
  const Outcome crash = scratch.run(with_a_stuck_worker + "kill -KILL $worker; wait $call");
  CHECK(crash.status == 2);
  CHECK_THAT(crash.out, StartsWith("stuck.w: note: crashed") && Contains("SAFE: fine.w"));
  const Outcome timeout = scratch.run("verify stuck.w absent.w --timeout 0.5");
  CHECK_THAT(timeout.out, StartsWith("stuck.w: note: ran out of time") && Contains(" absent.w"));
}

TEST_CASE("a call that is killed leaves no process behind") {
  const Scratch scratch;
  const Outcome outcome = scratch.run(with_a_stuck_worker + R"(kill -KILL $call; set -- $worker
      for try in $(seq 30000); do grep -qs 'State:.[RSD]' /proc/$1/status || exit 0; sleep 0.02; done
      kill -KILL $1; exit 1)");
  CHECK(outcome.status == 0);
}

TEST_CASE("colour and progress are for terminals only") {
  if (!has_program("script")) return;
  const Scratch scratch;
  scratch.write("p.w", "assert 1");
  CHECK_THAT(scratch.run(on_a_terminal("verify p.w")).out, Contains("\x1b[1;32mSAFE"));
  CHECK_THAT(scratch.run(on_a_terminal("NO_COLOR=1 verify p.w")).out, !Contains("\x1b[1;"));
  CHECK_THAT(scratch.run(on_a_terminal("verify p.w | cat")).out, !Contains("\x1b[1;"));
  const Outcome piped = scratch.run("mkfifo slow.w; verify slow.w p.w --timeout 0.5");
  CHECK_THAT(piped.out + piped.err, !Contains("\x1b") && !Contains("verifying"));
  // The file has its text only once the progress line has been seen.
  const Outcome shown = scratch.run(
      "timeout 600 sh -c 'until grep -qs verifying .stdout; do sleep 0.02; done; "
      "echo skip >slow.w' & " +
      on_a_terminal("verify slow.w p.w --timeout 600"));
  CHECK_THAT(shown.out, Contains("[0/2]") && Contains("verifying slow.w"));
}

TEST_CASE("a failed write loses neither the verdict nor an older certificate") {
  const Scratch scratch;
  scratch.write("p.w", "x := 0; while x < 9 do x++ od; assert x = 9");
  const std::string older = "(set-info :certificate-version 1)\n(counterexample 7)\n";
  scratch.write("p.w.cert", older);
  const auto require_failure = [&](const std::string& command, const char* cause) {
    const Outcome outcome = scratch.run(command);
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, Contains("error: cannot write") && Contains(cause));
    CHECK(outcome.says("SAFE"));
  };
  require_failure("verify p.w --cert-file /dev/full", "No space left");
  require_failure("verify p.w --cert-file absent/p.cert", "No such file");
  require_failure("verify p.w >/dev/full", "standard output");
  require_failure("verify p.w >&-", "standard output");
  CHECK(scratch.run("verify p.w <&- 2>&-").status == 0);
  // Not even root can make a file in this folder.
  require_failure("verify p.w --cert-file /proc/p.cert", "/proc/p.cert");

  // A quota of no bytes fails the write as a full disk does; a pipe has no quota.
  const Outcome full = scratch.run("(ulimit -f 0; verify p.w --emit-cert; echo $?) 2>&1 | cat");
  CHECK_THAT(full.out, Contains("cannot write p.w.cert") && Contains("SAFE: 1 of 1"));
  CHECK(full.last_line() == "3");
  CHECK(scratch.read("p.w.cert") == older);
  CHECK(scratch.run("ls -A | grep -v '^.std'").out == "p.w\np.w.cert\n");
}

TEST_CASE("options for C are not dropped in silence") {
  CHECK(
      Scratch().run("echo 'assert 1' | verify - --entry f").says("the options for C are ignored"));
}

TEST_CASE("a certificate on standard output can be piped to certcheck") {
  const Scratch scratch;
  scratch.write("p.w", "x := 0; while x < 9 do x++ od; assert x = 9");
  const Outcome outcome = scratch.run("verify p.w --cert-file - | certcheck p.w -");
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.err, StartsWith("SAFE"));
}
