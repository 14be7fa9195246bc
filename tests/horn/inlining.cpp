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

TEST_CASE("a long chain that is inlined in pieces keeps its model and its derivation") {
  constexpr int last = 300;
  std::string chain = "(declare-fun p0 (Int) Bool) (assert (p0 0))\n";
  for (int i = 1; i <= last; ++i) {
    chain += fmt::format(
        "(declare-fun p{1} (Int) Bool) (assert (forall ((x Int)) (=> (p{0} x) (p{1} (+ x 1)))))\n",
        i - 1, i);
  }
  const Scratch scratch;
  const auto status_if_it_ends_at = [&](int end) {
    const auto query = fmt::format("(assert (forall ((x Int)) (=> (p{} x) (= x {}))))", last, end);
    scratch.write("p.smt2", chain + query);
    return scratch.run("verify p.smt2 --timeout 600").status;
  };
  CHECK(status_if_it_ends_at(last) == kSafe);
  CHECK(status_if_it_ends_at(last + 1) == kUnsafe);
}
