// JSON, SARIF, DOT and exported clauses, each read by a program that is not ours.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

using namespace polycert::test;
using Catch::Contains;
using Json = nlohmann::json;

namespace {

const std::string failing =
    "input n; assume n = 3; i := 0;\nwhile i < n do i++ od;\n"
    "assert i = n;\nx := 6 / (i - 3)\n";

std::string example(const std::string& name) {
  return shell_quote(source_dir() / "examples" / name);
}

}  // namespace

TEST_CASE("JSON has the checks, the invariants, the counterexample and the time by stage") {
  const Scratch scratch;
  scratch.write("p.w", failing);
  const Json report = Json::parse(scratch.run("verify p.w --format json --emit-cert").out);
  CHECK(report.at("verdict") == "unsafe");
  CHECK(report.at("certificate") == "p.w.cert");
  CHECK(report.at("checks").at(0) ==
        Json({{"kind", "assert"}, {"line", 3}, {"column", 1}, {"status", "proved"}}));
  const Json& check = report.at("checks").at(1);
  CHECK(check.at("kind") == "division");
  CHECK(check.at("status") == "failed");
  CHECK(check.at("counterexample").at("inputs").at(0).at("value") == "3");
  CHECK(check.at("counterexample").at("steps").back().at("values").at("i") == "3");
  CHECK(report.at("invariants").at(0).at("name") == "loop_1");
  CHECK(report.at("timings").back().at("stage") == "certcheck");

  scratch.write("bad.w", "\n x = 1");
  const Json refusal = Json::parse(scratch.run("verify bad.w --format json").out);
  CHECK(refusal.at("verdict") == "error");
  CHECK(refusal.at("errors").at(0).at("column") == 4);
}

TEST_CASE("SARIF has one run for all files, with a counterexample as a code flow") {
  const Scratch scratch;
  scratch.write("a b#.w", failing);
  scratch.write("bad.w", "x = 1");
  scratch.write("safe.w", "assert 1");
  const Outcome outcome = scratch.run("verify *.w safe.w --format sarif");
  CHECK(outcome.status == 3);
  const Json log = Json::parse(outcome.out);
  CHECK(log.at("version") == "2.1.0");
  REQUIRE(log.at("runs").size() == 1);
  const Json& run = log.at("runs").at(0);
  CHECK(run.at("artifacts").size() == 3);
  REQUIRE(run.at("results").size() == 1);
  const Json& result = run.at("results").at(0);
  CHECK(result.at("level") == "error");
  CHECK(run.at("tool").at("driver").at("rules").at(result.at("ruleIndex").get<int>()).at("id") ==
        "division");
  const Json& place = result.at("locations").at(0).at("physicalLocation");
  CHECK(place.at("artifactLocation").at("uri") == "a%20b%23.w");
  CHECK(place.at("region") ==
        Json({{"startLine", 4}, {"startColumn", 8}, {"endLine", 4}, {"endColumn", 9}}));
  const Json& steps = result.at("codeFlows").at(0).at("threadFlows").at(0).at("locations");
  CHECK(steps.front().at("location").at("message").at("text") == "input n");
  CHECK(steps.back().at("state").at("i").at("text") == "3");
  const Json& invocation = run.at("invocations").at(0);
  CHECK(invocation.at("executionSuccessful") == false);
  CHECK(invocation.at("toolExecutionNotifications").at(0).at("level") == "error");
}

TEST_CASE("Graphviz draws the graph with its invariants") {
  if (!has_program("dot")) return;
  const Scratch scratch;
  scratch.write("p.w", "x := 0;\nwhile x < 9 do if ? then break else x++ fi od;\nassert x <= 9");
  const Outcome edges = scratch.run(
      "verify p.w --emit-dot >/dev/null; dot -Tplain p.w.dot | awk '/^edge/ { print $2, $3 }' | "
      "sort");
  CHECK(edges.out == "n0 n1\nn1 n2\nn1 n8\nn2 n3\nn2 n5\nn3 n8\nn5 n1\nn8 n9\nstart n0\n");
  CHECK_THAT(scratch.run("dot -Tsvg p.w.dot").out,
             Contains("x &lt;= 8") && Contains(" &amp; ") && !Contains("t.1"));
  CHECK_THAT(scratch.run("verify " + example("counter.smt2") + " --dot-file - | dot -Tsvg").out,
             Contains(">reach<") && Contains("false (line 7)"));
}

TEST_CASE("Z3 gives our verdict on exported clauses") {
  if (!has_program("z3")) return;
  const auto [name, text, verdict] = GENERATE(table<std::string, std::string, std::string>({
      {"p.w", "", "sat"},
      {"p.w", "assert 0", "unsat"},
      {"p.w", "x := 0; y := x; while ? do x++; y++ od; assert x = y; assert x >= 0", "sat"},
      {"p.w", failing, "unsat"},
      {"p.w", "input x; assume x = -7; assert x / 2 = -3 & x mod 2 = -1", "sat"},
      {"p.w", "option bits 4; input x; y := x + 1", "unsat"},
      {"p.w", "option strict; if ? then x := 1 fi; while ? do y := x od", "unsat"},
      {"p.w", "array a[2]; a[0] := 5; while ? do a[1] := 6 od; assert a[0] = 5", "sat"},
      {"p.w", "array a[2]; a[0] := 5; array a[2]; assert a[0] = 5", "unsat"},
      {"p.smt2",
       "(declare-fun v0 (Int Int Bool) Bool) (declare-fun failure () Bool) (assert (v0 1 1 true))"
       "(assert (forall ((x Int)) (=> (and (v0 x x true) (v0 1 x false)) failure)))"
       "(assert (not failure)) (assert (forall ((x Int)) (not (v0 x (+ x 1) true))))",
       "sat"},
  }));
  CAPTURE(text);
  const Scratch scratch;
  scratch.write(name, text);
  const int status = verdict == "sat" ? 0 : 1;
  CHECK(scratch.run("verify --emit-horn " + name).status == status);
  CHECK(scratch.run("z3 " + name + ".horn.smt2").out == verdict + "\n");
  CHECK(scratch.run("grep -c '^ *false)))$' " + name + ".horn.smt2").out == "1\n");
  if (text.find("array") == std::string::npos) {
    CHECK(scratch.run("verify " + name + ".horn.smt2").status == status);
  }
}

TEST_CASE("a program's text, names and path stay text in every format") {
  const Scratch scratch;
  const std::string path = "\x1b]0;t\a<b>\"\\\xFF\nSAFE.w";
  scratch.write(path, "// </script> \x1b[2J\nx\u009B := 1; assert x\u009B = 2");
  scratch.write("bad.w", "x := /* \x1b[2J \u009B */ )");
  scratch.write("h.smt2", "(declare-fun |\x1b[2J\"<b>| () Bool) (assert |\x1b[2J\"<b>|)");
  for (const std::string format : {"text", "json", "sarif", "html"}) {
    CAPTURE(format);
    const Outcome outcome =
        scratch.run("verify *.w h.smt2 --invariants --emit-dot --emit-cert --format " + format);
    for (const char* markup : {"\x1b", "\a", "\u009B", "\xFF", "\nSAFE.w"}) {
      CHECK_THAT(outcome.out + outcome.err, !Contains(markup));
    }
    if (format == "html") CHECK_THAT(outcome.out, !Contains("<b>") && !Contains("// </script>"));
    if (format == "sarif") CHECK(Json::accept(outcome.out));
  }
  if (!has_program("dot")) return;
  CHECK_THAT(scratch.run("dot -Tsvg h.smt2.dot").out, Contains("[2J&quot;&lt;b&gt;"));
}
