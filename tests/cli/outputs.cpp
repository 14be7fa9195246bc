// Where outputs may go, so that no file of the user's is lost.
#include <catch2/catch.hpp>

#include "tests/support/inputs.hpp"

using namespace polycert::test;
using Catch::Contains;
using Catch::StartsWith;

namespace {

const std::string program = "x := 0; while x < 9 do x++ od; assert x = 9\n";
const std::string version = "(set-info :certificate-version 1)\n";

std::string released(const std::string& name) {
  return read_file(source_dir() / "tests/fixtures/outputs-v1" / name);
}

}  // namespace

TEST_CASE("no output replaces a file that is not an earlier output of its kind") {
  const auto [flags, name] = GENERATE(table<std::string, std::string>({
      {"--cert-file a.w", "a.w"},
      {"--dot-file a.h", "a.h"},
      {"--horn-file a.smt2", "a.smt2"},
      {"--emit-cert", "p.w.cert"},
      {"--emit-dot", "p.w.dot"},
      {"--emit-horn", "p.w.horn.smt2"},
  }));
  const std::string text =
      GENERATE(as<std::string>(), "assert 1", "\n", "digraph {\n  a -> b;\n}\n",
               version + "; line 4: while i <> 0\n(define-fun loop_1 ((i Int)) Bool (>= i 0))\n",
               version + "(define-fun loop_1 ((x Int)) Bool\n  (>= x 0))\n", "(counterexample 1)\n",
               released("count.w.cert") + "; my remark\n",
               "(set-logic HORN)\n(declare-fun p (Int) Bool)\n"
               "(assert (forall ((x Int))\n  (=> (p x)\n      false)))\n(check-sat)\n(exit)\n",
               released("fill.c.w"), released("overrun.harness"));
  CAPTURE(flags, text);
  const Scratch scratch;
  scratch.write("p.w", program);
  scratch.write(name, text);
  require_refusal(scratch.run("verify p.w " + flags), "would overwrite " + name);
  CHECK(scratch.read(name) == text);
}

TEST_CASE("an output replaces one of its own kind, whichever version wrote it") {
  const auto [name, own_flag] = GENERATE(table<std::string, std::string>({
      {"count.w.cert", "--cert-file"},
      {"fill.c.cert", "--cert-file"},
      {"overrun.c.cert", "--cert-file"},
      {"reach.smt2.cert", "--cert-file"},
      {"count.w.horn.smt2.cert", "--cert-file"},
      {"count.w.dot", "--dot-file"},
      {"reach.smt2.dot", "--dot-file"},
      {"count.w.horn.smt2", "--horn-file"},
      {"reach.smt2.horn.smt2", "--horn-file"},
  }));
  const Scratch scratch;
  scratch.write("p.w", "assert 1");
  for (const std::string flag : {"--cert-file", "--dot-file", "--horn-file"}) {
    for (const std::string& text : {released(name), replaced(released(name), "\n", "\r\n")}) {
      CAPTURE(flag, text);
      scratch.write("out", text);
      CHECK(scratch.run("verify p.w " + flag + " out").status ==
            (flag == own_flag ? kSafe : kRefused));
      CHECK((scratch.read("out") == text) == (flag != own_flag));
    }
  }
}

TEST_CASE("whatever a run writes, the next run may replace") {
  const auto [name, text] = GENERATE(table<std::string, std::string>({
      {"p.w", ""},
      {"p.w", program},
      {"p.w", "i := 0; while i < 50 do input x; assume x < 0; i++ od; assert i = 0"},
      {"p.w", "option strict; array é[3]; div := 0; L: é[div] := 1; div++; if div < 3 goto L"},
      {"p.smt2", "(declare-fun |a (b;\nc| (Int Bool) Bool) (assert (|a (b;\nc| 1 true))"},
      {"p.smt2", "(declare-fun v () Bool) (assert v) (assert (=> v false))"},
  }));
  CAPTURE(text);
  const Scratch scratch;
  scratch.write(name, text);
  const std::string command = "verify --emit-cert --emit-dot --emit-horn " + name;
  const int status = scratch.run(command).status;
  REQUIRE(status <= kUnsafe);
  CHECK(scratch.run(command).status == status);
}

TEST_CASE("an output may go to an empty file, a device, a pipe or an open stream") {
  const Scratch scratch;
  scratch.write("p.w", program);
  CHECK(scratch.run("verify p.w --cert-file /dev/null").status == kSafe);
  for (const char* command :
       {"touch out; verify p.w --cert-file out",
        "mkfifo pipe; cat pipe >out & verify p.w --cert-file pipe && wait",
        "verify p.w --cert-file /dev/stderr 2>out", "verify p.w --cert-file /dev/fd/7 7>out",
        "ln -s out link; verify p.w --cert-file link && test -L link"}) {
    CAPTURE(command);
    CHECK(scratch.run("rm -f out; " + std::string(command)).status == kSafe);
    CHECK_THAT(scratch.read("out"), StartsWith(version));
  }
  scratch.write("log", "mine\n");
  CHECK(scratch.run("verify p.w --cert-file /dev/fd/7 7>>log").status == kSafe);
  CHECK_THAT(scratch.read("log"), StartsWith("mine\n" + version));
  require_refusal(scratch.run("verify p.w --cert-file /dev/fd/9 9>&-"), "not open");
  require_refusal(scratch.run("mkdir folder; verify p.w --cert-file folder"), "is a folder");
}

TEST_CASE("no output overwrites an input, even an empty one") {
  const std::string text = GENERATE("assert 1", "");
  const std::string command = GENERATE(
      "verify p.w --cert-file p.w", "verify p.w --dot-file ./p.w", "verify - --cert-file p.w <p.w",
      "ln -s p.w link; verify p.w --horn-file link", "ln p.w link; verify p.w --horn-file link",
      "verify p.w --cert-file - >>p.w", "ln -s p.w p.w.cert; verify p.w --emit-cert",
      "touch q.w; ln p.w q.w.cert; verify q.w p.w --emit-cert -j 2");
  CAPTURE(command);
  const Scratch scratch;
  scratch.write("p.w", text);
  require_refusal(scratch.run(command), "overwrite the input");
  CHECK(scratch.read("p.w") == text);
}

TEST_CASE("two outputs cannot share a file, however it is spelt") {
  const std::string command = GENERATE(
      "verify p.w --cert-file a --dot-file a", "verify p.w --cert-file a --dot-file ./a",
      "verify p.w --horn-file $PWD/a --dot-file a", "verify p.w --cert-file p.w.dot --emit-dot",
      "verify p.w --cert-file - --dot-file -", "verify p.w --cert-file - --dot-file /dev/stdout",
      "ln -s a b; verify p.w --cert-file a --dot-file b",
      "ln -s . here; verify p.w --cert-file a --dot-file here/a",
      "touch a; ln a b; verify p.w --cert-file a --dot-file b",
      "ln -s p.w.cert p.w.dot; verify p.w --emit-cert --emit-dot",
      "cp p.w q.w; ln -s p.w.cert q.w.cert; verify p.w q.w --emit-cert -j 2",
      "verify p.w --cert-file a >a");
  CAPTURE(command);
  const Scratch scratch;
  scratch.write("p.w", "assert 1");
  require_refusal(scratch.run(command), "cannot take both");
}

TEST_CASE("one refused output stops the whole call before any analysis") {
  const Scratch scratch;
  for (const char* name : {"a.w", "b.w", "b.w.cert"}) scratch.write(name, program);
  require_refusal(scratch.run("verify a.w b.w --emit-cert -j 2"), "b.w: error:");
  const Outcome outcome = scratch.run("verify a.w b.w --emit-cert --format json");
  CHECK(outcome.status == kRefused);
  CHECK(scratch.run("verify a.w b.w --emit-cert --format json | grep -c '\"error\"'").out == "2\n");
  CHECK(!std::filesystem::exists(scratch.path() / "a.w.cert"));
  CHECK(scratch.run("verify a.w ./a.w --emit-cert").status == kSafe);
}

TEST_CASE("a file that appears during the analysis is not overwritten") {
  const Scratch scratch;
  // Opening the pipe waits until verify reads it, which is after it has looked at the outputs.
  const Outcome outcome = scratch.run(
      "mkfifo p.w; (exec >p.w; echo mine >out; echo 'assert 1') & verify p.w --cert-file out");
  CHECK(outcome.status == kRefused);
  CHECK_THAT(outcome.out, StartsWith("SAFE"));
  CHECK(scratch.read("out") == "mine\n");
}

TEST_CASE("a run that has no certificate leaves the earlier one, and says so") {
  const Scratch scratch;
  const std::string earlier = released("reach.smt2.cert");
  scratch.write("p.smt2.cert", earlier);
  const Outcome outcome = scratch.run("mkfifo p.smt2; verify p.smt2 --emit-cert --timeout 0.1");
  CHECK(outcome.status == kUnknown);
  CHECK_THAT(outcome.out, Contains("p.smt2.cert is that of an earlier run"));
  CHECK(scratch.read("p.smt2.cert") == earlier);
}
