// The warning about C assertions that no run evaluates.
#include <catch2/catch.hpp>

#include "tests/support/shell.hpp"

namespace polycert::test {

namespace {

constexpr const char* declarations = R"(#include <assert.h>
void abort(void); int any(void); void __VERIFIER_assume(int); void reach_error(void) {}
void __VERIFIER_assert(int c) { if (!c) { ERROR: { reach_error(); abort(); } } }
int same(int x) { return x; }
void positive(int x) { assert(x > 0); }
int main(void) { int x = any(); unsigned char c = any();
)";

// Their positions, in a safe program whose statements start on line 7.
std::string warnings_on(const std::string& statements) {
  const Scratch scratch;
  scratch.write("p.c", declarations + statements + "\n}\n");
  const Outcome outcome =
      scratch.run("verify p.c >report; grep 'warning.*unreachable' report | cut -d: -f2,3");
  INFO(statements << "\n" << scratch.read("report") << outcome.err);
  CHECK_THAT(scratch.read("report"), Catch::Contains("\nSAFE"));
  return outcome.out;
}

}  // namespace

TEST_CASE("a C assertion after contradictory assumptions is warned of") {
  const std::string assumptions =
      GENERATE("__VERIFIER_assume(0);", "__VERIFIER_assume(x > 0); __VERIFIER_assume(x < 0);");
  const std::string assertion =
      GENERATE("assert(x == 1);", "__VERIFIER_assert(x == 1);", "assert(1);", "assert(c > 300);",
               "assert(same(x) > 0 && same(x) < 9);");
  CAPTURE(assumptions, assertion);
  CHECK(warnings_on(assumptions + "\n" + assertion) == "8:1\n");
}

TEST_CASE("an annotation after a return is warned of") {
  CHECK(warnings_on("return 0;\n//@ assert x == 1;") == "8:5\n");
}

TEST_CASE("a C assertion that holds where it is evaluated gets no warning") {
  CHECK(warnings_on("__VERIFIER_assume(x == 1); assert(x == 1); __VERIFIER_assert(x == 1);"
                    "assert(1); assert(same(x) > 0 || same(x) < 9); assert(c < 300);")
            .empty());
}

TEST_CASE("an inlined assertion is unreachable only if every copy is") {
  CHECK(warnings_on("positive(1); if (c < 0) positive(2);").empty());
  CHECK(warnings_on("__VERIFIER_assume(0); positive(1); positive(2);") == "5:24\n");
}

TEST_CASE("a check that its place is never reached is warned of only if its guard is not reached") {
  const std::string failure = GENERATE("reach_error();", "assert(0);", "assert(!\"never\");",
                                       "assert(0 && \"never\");", "__VERIFIER_assert(0);");
  CAPTURE(failure);
  CHECK(warnings_on("__VERIFIER_assume(x > 0); if (x < 0) { " + failure +
                    " abort(); } "
                    "if (x < 0) " +
                    failure + " if (x < 0) { x = 1; " + failure + " }")
            .empty());
  if (failure != "reach_error();") return;
  CHECK(warnings_on("__VERIFIER_assume(0); if (x < 0)\nreach_error();") == "8:1\n");
  CHECK(warnings_on("__VERIFIER_assume(0); if (x < 0) {\nreach_error(); abort(); }") == "8:1\n");
}

}  // namespace polycert::test
