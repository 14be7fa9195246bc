// certcheck says what the evidence covers, finds it, and destroys no file.
#include "tests/checker/certcheck.hpp"

namespace polycert::test {
namespace {

using Catch::Contains;
using Catch::Matches;
using std::string;

TEST_CASE("the output gives the number of checks and Z3's version") {
  CHECK_THAT(check_program("assert 1 / 1").out,
             Matches("checks: 2; Z3 \\d+\\.\\d+\\.\\d+\n"
                     "SAFE: the invariants are inductive and prove every check\n"));
  CHECK_THAT(check_program("assert 1 / 1", "", "--format json").out,
             Matches(R"(.*"check_count":2,"omitted_kinds":\[\],"z3_version":"\d+\.\d+\.\d+"\}\n)"));
  CHECK(check_program("assert 0", "(counterexample)").says("checks: 1; Z3 "));
  CHECK(check_clauses("(assert true)", "").says("checks: 1; Z3 "));
  CHECK_THAT(check_program("skip").last_line(), Contains("there are 0 checks"));
}

TEST_CASE("the output names the kinds of check that a lowering left out") {
  const string program = GENERATE(
      "// Polycert lowering version: 2\n// checks left out: bounds, overflow\n//\nassert 1",
      "// checks left out: bounds, overflow\r\nassert 1",
      // As version 0.1.0 wrote it.
      "// Lowered from C, starting at main(). The lowering is trusted.\n"
      "assume x < 9  // no overflow failure\nassume x < 4  // no bounds failure\nassert 1");
  INFO(program);
  const Outcome text = check_program(program);
  CHECK(text.status == kSafe);
  CHECK(text.says("checks: 1; kinds left out: bounds, overflow; Z3 "));
  CHECK_THAT(text.last_line(), Contains("not checked: bounds, overflow") && !Contains("every"));
  CHECK(
      check_program(program, "", "--format json").says(R"("omitted_kinds":["bounds","overflow"])"));
}

TEST_CASE("a verdict from runs also names the kinds of check that were left out") {
  for (const string certificate : {"(execution)", "(exhaustion)"}) {
    CHECK_THAT(check_program("// checks left out: pointer, conversion\nassert 1", certificate).out,
               Contains("SAFE: ") && Contains("; not checked: pointer, conversion"));
  }
}

TEST_CASE("other comments leave nothing out") {
  for (const string program :
       {"// checks left out: none\nassert 1", "assert 1\n// checks left out: bounds",
        "assert 1  // no bounds failure\n"}) {
    CHECK(check_program(program, "", "--format json").says(R"("omitted_kinds":[])"));
  }
}

TEST_CASE("the certificate of p.c.w is p.c.cert, unless it has one of its own") {
  const Scratch scratch;
  scratch.write("p.c.w", "assert x");
  require_refusal(scratch.run("certcheck p.c.w --timeout inf"), "p.c.cert: error: cannot read");
  scratch.write("p.c.cert", "(counterexample 0)");
  CHECK(scratch.run("certcheck p.c.w --timeout inf").status == kUnsafe);
  scratch.write("p.c.w.cert", "(counterexample 1)");
  CHECK(scratch.run("certcheck p.c.w --timeout inf").status == kInvalid);
}

TEST_CASE("the certificates that version 0.1.0 wrote are accepted") {
  const auto [source, status] = GENERATE(table<string, int>({{"count.w", kSafe},
                                                             {"count.w.horn.smt2", kSafe},
                                                             {"fill.c.w", kSafe},
                                                             {"overrun.c.w", kUnsafe}}));
  const string path = source_dir() / "tests/fixtures/outputs-v1" / source;
  CHECK(Scratch().run("certcheck --timeout inf " + shell_quote(path)).status == status);
}

TEST_CASE("an export replaces only an empty file or an earlier export") {
  const Scratch scratch;
  scratch.write("p.w", "assume x > 0; assert x; assert x + 1");
  scratch.write("p.w.cert", "");
  const string command = "certcheck p.w --timeout inf --export-smt2 .";
  scratch.write("000002-check.smt2", "; mine\n");
  require_refusal(scratch.run(command), "certcheck did not export it");
  CHECK(scratch.read("000002-check.smt2") == "; mine\n");
  CHECK(!std::filesystem::exists(scratch.path() / "000001-check.smt2"));

  scratch.write("000002-check.smt2", "");
  CHECK(scratch.run(command).status == kSafe);
  CHECK(scratch.run(command).status == kSafe);
  CHECK_THAT(scratch.read("000002-check.smt2"), Contains("(check-sat)"));

  require_refusal(scratch.run("ln -sf p.w 000001-check.smt2; " + command), "did not export it");
  CHECK(scratch.read("p.w").starts_with("assume"));
}

}  // namespace
}  // namespace polycert::test
