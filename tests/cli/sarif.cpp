// What GitHub's code scanning asks of a SARIF log.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "tests/support/inputs.hpp"

using namespace polycert::test;
using Json = nlohmann::json;

namespace {

Json run_on(const std::string& text, const std::string& name = "p.w") {
  const Scratch scratch;
  scratch.write(name, text);
  return Json::parse(scratch.run("verify --format sarif " + name).out).at("runs").at(0);
}

std::vector<Json> fingerprints_in(const std::string& program) {
  const Json run = run_on(program);
  std::vector<Json> fingerprints;
  for (const Json& result : run.at("results")) {
    fingerprints.push_back(result.at("partialFingerprints"));
  }
  return fingerprints;
}

}  // namespace

TEST_CASE("each SARIF rule has its descriptions and its help") {
  const Json rules = run_on("skip").at("tool").at("driver").at("rules");
  REQUIRE(!rules.empty());
  for (const Json& rule : rules) {
    for (const char* field : {"shortDescription", "fullDescription", "help"}) {
      const std::string text = rule.at(field).at("text");
      CHECK((!text.empty() && text.size() <= 1024));
    }
  }
}

TEST_CASE("a SARIF region is its check's token") {
  const auto [name, text, start, end] = GENERATE(table<std::string, std::string, int, int>({
      {"p.w", "é := 0; assert é", 9, 15},
      {"p.w", "x := 1 mod ?", 8, 11},
      {"p.w", "print café[0]", 7, 11},
      {"p.w", "option bits 4; input x; x++", 26, 28},
      {"p.w", "option bits 4; input x; x := x×x", 31, 32},
      {"p.smt2", " (assert false)", 2, 9},
  }));
  const Json location = run_on(text, name).at("results").at(0).at("locations").at(0);
  CHECK(location.at("physicalLocation").at("region") ==
        Json({{"startLine", 1}, {"startColumn", start}, {"endLine", 1}, {"endColumn", end}}));
}

TEST_CASE("SARIF fingerprints stay when lines move, and differ for equal lines") {
  const std::string program =
      repeated("assert ? + 0000000000000000000000000000000000000000;\n", 4) +
      "assert ?; assert ?\n";
  const std::vector<Json> fingerprints = fingerprints_in(program);
  CHECK(std::set<Json>(fingerprints.begin(), fingerprints.end()).size() == 6);
  CHECK(fingerprints_in("// new\nskip;\n" + replaced(program, "\n", "\r\n\t")) == fingerprints);
}

TEST_CASE("a SARIF line hash is the one that GitHub's upload action computes") {
  // The polynomial in 37 of "assert?", the end mark 65535, and zeros up to 100 units.
  std::uint64_t hash = 0;
  for (const char c : std::string("assert?")) hash = 37 * hash + c;
  hash = 37 * hash + 65535;
  for (int unit = 8; unit < 100; ++unit) hash *= 37;
  std::ostringstream expected;
  expected << std::hex << hash << ":1";
  CHECK(fingerprints_in("skip;\n assert ?").at(0).at("primaryLocationLineHash") == expected.str());
}

TEST_CASE("a timeout is a successful execution in SARIF") {
  const Outcome outcome = Scratch().run("mkfifo p.w; verify p.w --timeout 0.1 --format sarif");
  const Json invocation = Json::parse(outcome.out).at("runs").at(0).at("invocations").at(0);
  CHECK(invocation.at("executionSuccessful") == true);
  CHECK(invocation.at("toolExecutionNotifications").at(0).at("level") == "warning");
}
