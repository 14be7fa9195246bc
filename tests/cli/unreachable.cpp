// The warning about assertions that no run reaches.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

using namespace polycert::test;
using Catch::Contains;
using Json = nlohmann::json;

TEST_CASE("each assertion after contradictory assumptions is warned of once, in every format") {
  const Scratch scratch;
  scratch.write("p.w", "input x; assume x > 0; assume x < 0;\nassert x = 1;\n{ x = 2 }\n");
  CHECK(scratch.run("verify p.w").status == kSafe);
  CHECK(scratch.run("verify p.w | grep unreachable | cut -d' ' -f1,2").out ==
        "p.w:2:1: warning:\np.w:3:1: warning:\n");
  const Json warnings = Json::parse(scratch.run("verify p.w --format json").out).at("warnings");
  REQUIRE(warnings.size() == 2);
  CHECK(warnings.at(1).at("line") == 3);
  CHECK_THAT(warnings.at(1).at("message"), Contains("unreachable"));
  const Json log = Json::parse(scratch.run("verify p.w --format sarif").out);
  const Json& results = log.at("runs").at(0).at("results");
  REQUIRE(results.size() == 2);
  CHECK(results.at(0).at("ruleId") == "unreachable");
  CHECK(results.at(0).at("level") == "warning");
  CHECK(scratch.run("verify p.w --format html").says("the assertion is unreachable"));
}

TEST_CASE("an assertion that is reached, or that says it is never reached, gets no warning") {
  const Scratch scratch;
  scratch.write("p.w", "x := 1; assert x; if x < 0 then assert false; assert 0; print 1 / x fi");
  const Outcome outcome = scratch.run("verify p.w");
  CHECK(outcome.status == kSafe);
  CHECK(!outcome.says("warning"));
}
