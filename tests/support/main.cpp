// The entry point of every test program. ctest runs each test case in a process of its own, so that
// the exit status can say that this one case was skipped.
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
#include <cctype>
#include <iostream>

#include "tests/support/shell.hpp"
#include "tests/support/skip.hpp"

namespace polycert::test {

namespace {

constexpr int failed_status = 1;
constexpr int skipped_status = 77;

bool was_skipped = false;

// The test specification that selects only the case with this name.
std::string specification_of(const std::string& name) {
  std::string specification;
  for (const char c : name) {
    if (std::isalnum(static_cast<unsigned char>(c)) == 0) specification += '\\';
    specification += c;
  }
  return specification;
}

std::string cmake_quote(const std::string& text) { return "[==[" + text + "]==]"; }

void print_ctest_script(const std::string& program, const std::string& suite) {
  for (const Catch::TestCase& test : Catch::getRegistryHub().getTestCaseRegistry().getAllTests()) {
    if (test.isHidden()) continue;
    const std::string name = cmake_quote(suite + ": " + test.name);
    std::cout << "add_test(" << name << " " << cmake_quote(program) << " --warn NoTests "
              << cmake_quote(specification_of(test.name)) << ")\n"
              << "set_tests_properties(" << name << " PROPERTIES SKIP_RETURN_CODE "
              << skipped_status << " LABELS " << suite << ")\n";
  }
}

}  // namespace

void skip(const std::string& reason) {
  was_skipped = true;
  WARN("skipped: " << reason);
}

bool has_program(const std::string& program) {
  if (Scratch().run("command -v " + shell_quote(program)).status == 0) return true;
  skip(program + " is not installed");
  return false;
}

}  // namespace polycert::test

int main(int argc, char** argv) {
  using namespace polycert::test;
  if (argc == 3 && std::string_view(argv[1]) == "--ctest-script") {
    print_ctest_script(argv[0], argv[2]);
    return 0;
  }
  // Catch returns the number of failures, which could equal the status of a skip.
  if (Catch::Session().run(argc, argv) != 0) return failed_status;
  return was_skipped ? skipped_status : 0;
}
