// `verify audit`, run as a user runs it.
#include <catch2/catch.hpp>

#include "tests/support/shell.hpp"

namespace polycert::test {

namespace {

using Catch::Contains;
using Catch::StartsWith;

Outcome audit_rules(const std::string& json, const std::string& flags = "") {
  const Scratch scratch;
  scratch.write("t.json", json);
  return scratch.run("verify audit rules t.json --timeout inf " + flags);
}

const std::string signs = R"("elements": {"none": "false", "-": "v < 0", "0": "v = 0", "+": "v > 0",
                                          ">=0": "v >= 0", "any": "true"})";

}  // namespace

TEST_CASE("each shared rule file gets its expected answer") {
  const auto folder = shared_dir("cases/rules");
  if (!folder) return;
  for (const auto& path : files_under(*folder, ".json")) {
    const bool is_unsound = read_file(path).find("\"unsound\"") != std::string::npos;
    const Outcome outcome = Scratch().run("verify audit rules --timeout inf " + shell_quote(path));
    INFO(outcome.out);
    CHECK(outcome.status == (is_unsound ? 1 : 0));
    CHECK(outcome.says(" is not in ") == is_unsound);
  }
}

TEST_CASE("an unsound rule gets operands, and an imprecise one the best element") {
  const Outcome outcome = audit_rules("{" + signs + R"(, "rules":
      ["+ * - = -", "+ / + = +", "+ mod + = any", "- - = +", "0×any=0", "not 0 = +", "+ < - = 0"]})");
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.out, Contains("+ / + = +: 1 / 2 = 0 is not in +; the best is >=0") &&
                              Contains("imprecise  + mod + = any: the best is >=0"));
  CHECK_THAT(outcome.last_line(), StartsWith("UNSOUND: 6 of 7 rules proved sound, 1 refuted; 1 "));
}

TEST_CASE("options govern the operation and its operands, not the conditions") {
  const std::string rule = R"(, "rules": ["- / + = none"]})";
  CHECK(audit_rules("{" + signs + rule).status == 1);
  CHECK(audit_rules(R"({"options": "option strict", )" + signs + rule).status == 0);
  const std::string large = R"("elements": {"big": "v >= 100", "low": "v < 1000", "none": "false"},
                               "rules": ["big + big = none", "+ big = low"]})";
  CHECK(audit_rules(R"({"options": "option bits 8", )" + large).status == 0);
  CHECK(audit_rules(R"({"options": "option bits 9", )" + large).says("1 of 2 rules proved sound"));
}

TEST_CASE("rules on residues are decided") {
  const Outcome outcome = audit_rules(R"({"elements": {"even": "v mod 2 = 0", "odd": "v mod 2 <> 0",
      "one": "v mod 2 = 1", "by3": "v mod 3 = 0"}, "rules": ["odd * odd = odd", "even * odd = even",
      "odd mod even = odd", "by3 * odd = by3", "odd * odd = one"]})");
  CHECK(outcome.says("4 of 5 rules proved sound, 1 refuted"));
}

TEST_CASE("a derived table is a rule file whose rules are all the best") {
  const Outcome derived = audit_rules("{" + signs + "}", "--derive");
  CHECK(derived.status == 0);
  CHECK_THAT(derived.out, Contains("\"- * - = +\"") && Contains("\"+ / 0 = none\"") &&
                              Contains("\"- / - = >=0\"") && Contains("\"+ - + = any\""));
  CHECK(audit_rules(derived.out).last_line() ==
        "CLEAN: 186 of 186 rules proved sound, 0 refuted; 0 could be more precise");
}

TEST_CASE("a bad rule file is refused at its place") {
  const auto [json, message] = GENERATE(table<std::string, std::string>({
      {"{\n  \"elements\": }", "t.json:2:15: error: not JSON"},
      {"[]", "a JSON object"},
      {R"({"rules": []})", "\"elements\" must map"},
      {R"({"elements": {"a": "true"}})", "\"rules\" must be"},
      {R"({"elements": {"a": "w > 0"}, "rules": []})", "t.json:1:15: error: in element 'a'"},
      {R"({"elements": {"a": "1 / v > 0"}, "rules": []})", "divides by zero at v = 0"},
      {R"({"elements": {"a": "true", "a": "false"}, "rules": []})", "defined twice"},
      {R"({"elements": {"a": "true"}, "rules": ["a + b = a"]})", "'b' is neither"},
      {R"({"elements": {"a": "true"}, "rules": ["a + a"]})", "expected 'A op B = C'"},
      {R"({"options": "option bits 1", "elements": {"a": "true"}, "rules": []})", "2 to 128"},
  }));
  const Outcome outcome = audit_rules(json);
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err, Contains(message));
}

TEST_CASE("bad usage of an audit exits 3") {
  const std::string arguments =
      GENERATE("", "nothing", "rules", "rules absent.json", "program absent.w",
               "domains --domain x", "domains --options skip", "random --count -1",
               "random --timeout 0", "random --solver z3", "random --solver 'no-such-solver {}'");
  const Outcome outcome = Scratch().run("verify audit " + arguments);
  INFO(arguments);
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err, Contains("error: "));
}

TEST_CASE("audit domains says whether it proved or sampled") {
  const Outcome finite = Scratch().run("verify audit domains --domain parity --timeout inf");
  CHECK(finite.status == 0);
  CHECK_THAT(finite.out, Contains("a finite lattice of 4 elements") && Contains("option bits 128"));
  const Outcome infinite =
      Scratch().run("verify audit domains --domain intervals --timeout inf --operator 'r := a'");
  CHECK(infinite.status == 0);
  CHECK_THAT(infinite.out, Contains("which is no proof") && !Contains("(all)") &&
                               Contains("sound, best") && Contains("not the best"));
}

TEST_CASE("audit program shows why a check stayed open") {
  const Scratch scratch;
  scratch.write("p.w", "assume x > 0\ny := x - x\nassert y = 0\n");
  const Outcome transfer = scratch.run("verify audit program p.w --timeout inf --domain signs");
  CHECK(transfer.status == 0);
  CHECK_THAT(transfer.out, Contains("lost by the transfer at line 2") && Contains("y:ZERO") &&
                               Contains("Open: the assert check at line 3"));
  scratch.write("j.w", "if ? then x := -1 else x := 1 fi\nassert x <> 0\n");
  CHECK(scratch.run("verify audit program j.w --timeout inf --domain intervals")
            .says("no way in brings x = 0"));
  scratch.write("bad.w", "x := ");
  CHECK_THAT(scratch.run("verify audit program bad.w").err, StartsWith("bad.w:1:"));
}

TEST_CASE("of Horn clauses, audit program checks the result") {
  const Scratch scratch;
  scratch.write("h.smt2",
                "(set-logic HORN)(declare-fun P (Int) Bool)(assert (P 1))"
                "(assert (forall ((x Int)) (=> (and (P x) (< x 0)) false)))(check-sat)");
  const Outcome outcome = scratch.run("verify audit program h.smt2 --timeout inf");
  CHECK(outcome.status == 0);
  CHECK(outcome.says("only the result is checked"));
}

TEST_CASE("audit program knows that a divisor was checked, though the state does not") {
  const Scratch scratch;
  scratch.write("p.w", "y := 90 / x\nassert y <= 90\n");
  CHECK(scratch.run("verify audit program p.w --timeout inf --domain polyhedra").status == 0);
}

TEST_CASE("the programs on which audit random found a fault stay clean") {
  for (const auto& path : files_under(source_dir() / "tests/audit/found", ".w")) {
    const Outcome outcome =
        Scratch().run("verify audit random --timeout inf --replay " + shell_quote(path));
    INFO(path << outcome.out);
    CHECK(outcome.status == 0);
  }
}

TEST_CASE("a seeded slice of random programs and Horn problems is clean") {
  const std::string flags = GENERATE("--count 100", "--count 20 --horn");
  const Outcome outcome = Scratch().run("verify audit random --seed 7 " + flags);
  INFO(outcome.out);
  // Which files are decided in time depends on the machine.
  CHECK((outcome.status == 0 || (outcome.status == 2 && outcome.says("a hang"))));
  CHECK(!outcome.says("a crash"));
  CHECK(outcome.says("verify: "));
}

TEST_CASE("a solver's wrong answers are kept apart from its crashes") {
  const auto [script, status, text] = GENERATE(table<std::string, int, std::string>({
      {"echo sat", 1, "a wrong verdict"},
      {"echo unsat", 1, "a wrong verdict"},
      {"echo sat; echo \"$1\" | grep -q smt2 && sed -n 's/.declare-fun \\(P0\\) .Int. Bool./"
       "(define-fun \\1 ((x Int)) Bool false)/p' \"$1\"",
       1, "a wrong model"},
      {"kill -SEGV $$", 2, "a crash"},
      {"echo unknown", 2, "solver: unknown"},
  }));
  const Scratch scratch;
  scratch.write("my solver", "#!/bin/sh\n" + script + "\n");
  scratch.write("p.smt2",
                "(set-logic HORN)\n(declare-fun P0 (Int) Bool)\n(assert (P0 1))\n"
                "(assert (forall ((x Int)) (=> (and (P0 x) (" +
                    std::string(script == "echo sat" ? ">" : "<") +
                    " x 0)) false)))\n(check-sat)\n");
  const Outcome outcome = scratch.run(
      "chmod +x 'my solver'; verify audit random --solver \"'./my solver' {}\" --replay p.smt2 "
      "--timeout inf");
  INFO(outcome.out);
  CHECK(outcome.status == status);
  CHECK(outcome.says(text));
}

TEST_CASE("a solver's command sees no shell") {
  const Scratch scratch;
  const Outcome echo = scratch.run("verify audit random --count 2 --solver 'echo {} ; touch made'");
  CHECK(echo.status == 2);
  CHECK(!std::filesystem::exists(scratch.path() / "made"));
}

TEST_CASE("an endless timeout leaves the stages their time") {
  const Scratch scratch;
  scratch.write("p.smt2", "(declare-fun P (Int) Bool) (assert (P 1)) (assert (=> (P 2) false))");
  const Outcome outcome = scratch.run("verify audit random --replay p.smt2 --timeout inf");
  CHECK(outcome.status == 0);
  CHECK(outcome.says("verify: safe"));
}

}  // namespace polycert::test
