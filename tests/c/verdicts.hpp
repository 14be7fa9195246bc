// Running verify on C, and what its report says.
#pragma once

#include <catch2/catch.hpp>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <set>

#include "tests/support/shell.hpp"

namespace polycert::test {

struct Verdict {
  int status = 0;
  std::set<std::string> failed_kinds;
  std::set<int> failed_lines;
  std::string report;  // In short, to explain a test's failure.
};

inline Verdict verify_c(const Scratch& scratch, const std::string& arguments) {
  const Outcome outcome = scratch.run("verify --format json " + arguments);
  INFO(outcome.err);
  const auto report = nlohmann::json::parse(outcome.out);
  Verdict verdict;
  verdict.status = outcome.status;
  verdict.report = report.at("summary").dump() + report.at("errors").dump();
  for (const auto& check : report.at("checks")) {
    if (check.at("status") != "failed") continue;
    verdict.failed_kinds.insert(check.at("kind").get<std::string>());
    verdict.failed_lines.insert(check.at("line").get<int>());
  }
  return verdict;
}

// A safe program, and the edit that makes it fail a check of this kind.
struct Twins {
  const char* name;
  std::string body;  // Follows the standard headers.
  std::string right;
  std::string wrong;
  const char* kind;
  std::string flags{};
};

inline void check_twins(const Twins& twins) {
  INFO(twins.name);
  const std::string headers =
      "#include <assert.h>\n#include <ctype.h>\n#include <errno.h>\n#include <math.h>\n"
      "#include <stdarg.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n";
  std::string broken = twins.body;
  const std::size_t at = broken.find(twins.right);
  REQUIRE(at != std::string::npos);
  broken.replace(at, twins.right.size(), twins.wrong);
  const Scratch scratch;
  scratch.write("safe.c", headers + twins.body);
  scratch.write("broken.c", headers + broken);
  const Verdict safe = verify_c(scratch, "safe.c " + twins.flags);
  const Verdict unsafe = verify_c(scratch, "broken.c " + twins.flags);
  INFO(safe.report << "\n" << unsafe.report);
  CHECK(safe.status == kSafe);
  CHECK(unsafe.status == kUnsafe);
  CHECK(unsafe.failed_kinds == std::set<std::string>{twins.kind});
}

// How many seeds a differential test tries.
inline int seed_count(int usual) {
  const char* asked = std::getenv("POLYCERT_C_SEEDS");
  return asked == nullptr ? usual : std::stoi(asked);
}

}  // namespace polycert::test
