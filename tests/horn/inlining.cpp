#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "tests/support/shell.hpp"

using namespace polycert::test;

TEST_CASE("an inlined predicate whose image has too many cases gets a short interpolant") {
  // P copies twelve flags, each through a local one, so its image has 4,096 cubes.
  std::string sorts, parameters, arguments, locals, copies;
  for (int i = 0; i < 12; ++i) {
    sorts += " Bool Bool";
    parameters += fmt::format("(a{0} Bool) (b{0} Bool)", i);
    arguments += fmt::format(" a{0} b{0}", i);
    locals += fmt::format("(c{} Bool)", i);
    copies += fmt::format("(or (and c{0} a{0} b{0}) (not (or c{0} a{0} b{0})))", i);
  }
  const Scratch scratch;
  scratch.write("p.smt2", fmt::format(R"(
    (declare-fun P ({0}) Bool)
    (assert (forall ({1} {3}) (=> (and {4}) (P {2}))))
    (assert (forall ({1}) (=> (P {2}) (= a3 b3))))
    (assert (forall ({1}) (=> (and (P {2}) a5) b5))))",
                                      sorts, parameters, arguments, locals, copies));
  REQUIRE(scratch.run("verify p.smt2 --emit-cert --timeout 600").status == kSafe);
  const std::string certificate = scratch.read("p.smt2.cert");
  CHECK_THAT(certificate, !Catch::Contains("exists"));
  CHECK(certificate.size() < 1000);
}
