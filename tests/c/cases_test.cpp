// The shared C files that say what they should get.
#include <sstream>

#include "tests/c/verdicts.hpp"

namespace polycert::test {

namespace {

// What follows "// NAME: " on a line of its own.
std::string label(const std::string& text, const std::string& name) {
  const std::string opening = "// " + name + ": ";
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(opening)) return line.substr(opening.size());
  }
  return "";
}

void check_cases(const std::string& name) {
  const std::map<std::string, int> statuses{
      {"safe", kSafe}, {"unsafe", kUnsafe}, {"unknown", kUnknown}, {"refused", kRefused}};
  const auto folder = shared_dir("cases/" + name);
  if (!folder) return;
  const Scratch scratch;
  for (const auto& path : files_under(*folder, ".c")) {
    const std::string text = read_file(path), expected = label(text, "expect");
    const Verdict verdict = verify_c(scratch, shell_quote(path) + " " + label(text, "flags"));
    INFO(path << ": " << verdict.report);
    if (expected == "not-safe") {
      CHECK(
          (verdict.status == kUnsafe || verdict.status == kUnknown || verdict.status == kRefused));
    } else {
      CHECK(verdict.status == statuses.at(expected));
    }
  }
}

}  // namespace

TEST_CASE("each of the C traps gets what it expects") { check_cases("c-traps"); }

TEST_CASE("each of the C idioms gets what it expects") { check_cases("c-idioms"); }

}  // namespace polycert::test
