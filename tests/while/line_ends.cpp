// Unicode's line separators, which end a line of `.w` though editors seldom show it.
#include <catch2/catch.hpp>

#include "tests/support/inputs.hpp"

namespace polycert::test {

namespace {

Outcome verify(const std::string& text) {
  const Scratch scratch;
  scratch.write("p.w", text);
  return scratch.run("verify p.w --timeout inf");
}

}  // namespace

TEST_CASE("code after a comment that a separator ends still runs, with a warning") {
  const auto [separator, name] = GENERATE(table<std::string, std::string>(
      {{"\u2028", "U+2028"}, {"\u2029", "U+2029"}, {"\u0085", "U+0085"}}));
  const Outcome outcome =
      verify(replaced("skip@skip /* é */ # note@ assert false\n", "@", separator));
  INFO(outcome.out);
  CHECK(outcome.status == kUnsafe);
  CHECK_THAT(outcome.out, Catch::StartsWith("p.w:2:20: warning: ") &&
                              Catch::Contains(name + " ends this comment"));
  CHECK(outcome.says("p.w:3:2: error"));
}

TEST_CASE("a separator gets a warning only where it hides code") {
  const auto [text, is_hidden] = GENERATE(table<std::string, bool>({
      {"// a@ \nskip", false},
      {"// a@// b\nskip", false},
      {"skip // a@", false},
      {"/* // a@ b */ skip", false},
      {"skip@skip", false},
      {"// a@// b@@skip", true},
      {"// a@/*\nassert false // */", true},
  }));
  const Outcome outcome = verify(replaced(text, "@", "\u2028"));
  INFO(text << outcome.out);
  CHECK(outcome.status == kSafe);
  CHECK(outcome.says("U+2028") == is_hidden);
}

TEST_CASE("in C, a separator does not end a comment") {
  if (!has_program("polycert-lower-c")) return;
  const Scratch scratch;
  scratch.write("p.c",
                "#include <assert.h>\nint main(void) {  // note\u2028return 0;\n  assert(0);\n}\n");
  CHECK(scratch.run("verify p.c --timeout inf").status == kUnsafe);
}

TEST_CASE("an excerpt counts a separator as a line end") {
  const Outcome outcome = verify("skip\u2028x := )\nskip");
  CHECK_THAT(outcome.err,
             Catch::StartsWith("p.w:2:6: error") && Catch::EndsWith("\nx := )\n     ^\n"));
}

}  // namespace polycert::test
