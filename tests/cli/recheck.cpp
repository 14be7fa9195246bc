// `verify --recheck` on programs and clauses.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/inputs.hpp"

using namespace polycert::test;
using Catch::Contains;
using Catch::StartsWith;

namespace {

const std::string program = "x := 0;\nwhile x < 9 do x++ od;\nassert x = 9\n";

}  // namespace

TEST_CASE("a recheck judges the stored certificate against today's program, and writes nothing") {
  const auto [from, to, status, text] = GENERATE(table<std::string, std::string, int, std::string>({
      {"x++", "x := x + 1", kSafe, "SAFE: 1 of 1 check proved (stage: recheck; checked by"},
      {"x = 9", "x = 8", kUnknown, "p.w:3:1: warning: the assertion may fail"},
      {"x < 9", "x < 99", kInvalid, "INVALID: the stored certificate does not fit"},
      {"x", "y", kRefused, "p.w.cert:3:"},
      {":=", "=", kRefused, "p.w:1:3: error"},
  }));
  const Scratch scratch;
  scratch.write("p.w", program);
  REQUIRE(scratch.run("verify p.w --emit-cert").status == kSafe);
  const std::string certificate = scratch.read("p.w.cert");
  scratch.write("p.w", replaced(program, from, to));
  const Outcome outcome = scratch.run("verify p.w --recheck");
  CHECK(outcome.status == status);
  CHECK_THAT(outcome.out + outcome.err, Contains(text) && !Contains("bug in the analyzer"));
  CHECK(scratch.read("p.w.cert") == certificate);
  CHECK(scratch.run("ls").out == "p.w\np.w.cert\n");
  for (const std::string format : {"json", "sarif", "html"}) {
    CHECK(scratch.run("verify p.w --recheck --format " + format).status == status);
  }
}

TEST_CASE("a recheck runs no analysis, and reads the certificate that --cert-file names") {
  const Scratch scratch;
  scratch.write("p.w", program);
  scratch.write("weak", "(define-fun loop_1 () Bool true)");
  scratch.write("strong", "(define-fun loop_1 ((x Int)) Bool (<= x 9))");
  require_refusal(scratch.run("verify p.w --recheck"), "cannot read p.w.cert");
  CHECK(scratch.run("verify p.w --recheck --cert-file weak").status == kUnknown);
  CHECK(scratch.run("verify - --recheck --cert-file strong <p.w").status == kSafe);
  CHECK_THAT(scratch.run("verify p.w --recheck --cert-file - <strong").out, StartsWith("SAFE"));
  for (const std::string flags : {"--emit-cert", "--emit-dot", "--horn-file h", "--no-check",
                                  "--invariants", "--domain signs", "p.w"}) {
    require_refusal(scratch.run("verify p.w --recheck --cert-file strong " + flags), "--recheck");
  }
}

TEST_CASE("a recheck shows a stored counterexample's run") {
  const Scratch scratch;
  scratch.write("p.w", "input x; input y; input z;\nassert x + y + z <> -6;\nassert 1");
  scratch.write("p.w.cert", "; (counterexample 9)\n(counterexample (- 4) -3 ; 8\n 1)");
  const Outcome outcome = scratch.run("verify p.w --recheck");
  CHECK(outcome.status == kUnsafe);
  CHECK_THAT(outcome.out, StartsWith("p.w:2:1: error: the assertion fails") &&
                              Contains("x = -4 (line 1), y = -3 (line 1), z = 1") &&
                              !Contains("may fail"));
}

TEST_CASE("a recheck takes clauses, folders, and what an earlier version wrote") {
  const Scratch scratch;
  std::filesystem::copy(source_dir() / "tests/fixtures/outputs-v1", scratch.path(),
                        std::filesystem::copy_options::recursive);
  CHECK_THAT(scratch.run("verify reach.smt2 --recheck").out, StartsWith("unsat\n"));
  CHECK_THAT(scratch.run("verify count.w.horn.smt2 --recheck").out, StartsWith("sat\n"));
  CHECK(scratch.run("rm *.c *.c.w; verify . --recheck -j 2").last_line() ==
        "UNSAFE: 2 files: 1 safe, 1 unsafe");
  const auto report =
      nlohmann::json::parse(scratch.run("verify count.w --recheck --format json").out);
  CHECK(report.at("stage") == "recheck");
  CHECK(report.at("checks").at(0).at("status") == "proved");
}
