// Harnesses make the compiled program fail, whatever kind of input the failure needs.
#include "tests/c/verifying.hpp"

namespace polycert::test {

namespace {

constexpr const char* headers = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n";

void replays(const std::string& program, const std::string& failure = "an assertion fails",
             const std::string& flags = "") {
  CAPTURE(program);
  const Scratch scratch;
  const Outcome verdict = verify(scratch, program, "--emit-harness h.c " + flags);
  CHECK(!verdict.says("the harness does not"));
  CHECK_THAT(replay(scratch, verdict).err, Catch::Contains(failure));
}

}  // namespace

TEST_CASE("a harness makes an allocation fail, unless allocation never fails") {
  const std::string program = in_main(
      "puts(\"a buffer\"); int *p = malloc(4); if (!p) return 0; char *s = strdup(\"s\");"
      "if (!s) { int *q = malloc(4); *q = 1; }",
      headers);
  replays(program, "null pointer");
  expect(program, kSafe, "", "--malloc-never-fails");
}

TEST_CASE("a harness gives what the program reads from a stream or from rand") {
  replays(in_main("int n; short m; if (scanf(\"%d %hd\", &n, &m) == 2) assert(n != 5 || m != -2);",
                  headers));
  replays(in_main("char s[4]; if (getchar() > 0 && fgets(s, 2, stdin) && s[0]) assert(rand() > 9);",
                  headers));
}

TEST_CASE("a harness defines floats, structs and other tools' functions") {
  replays(
      in_main("__CPROVER_assume(config.rate == 3 && table[2] == 4);"
              "if (Frama_C_interval(5, 9) == 7 && open(&config) == 0) sassert(level() > 0);",
              "extern struct { char on; long rate; } config; extern const short table[3];"
              "float level(void); int Frama_C_interval(int, int), open(const void *);"
              "void __CPROVER_assume(int), sassert(_Bool);"));
}

TEST_CASE("a harness builds the struct that an entry's parameter points to") {
  replays(
      "struct s { char tag; int cells[3]; };"
      "void f(const struct s *p) { if (p->tag == 1) assert(p->cells[2] != 6); }",
      "an assertion fails", "--entry f");
}

TEST_CASE("a harness writes what a function with no body writes") {
  replays(
      in_main("int x, y; struct { char tag; short v[2]; } s; klee_make_symbolic(&y, 4, \"y\");"
              "get(0, &x); get(0, &x); fill(s.v); assert(x != 4 || y != 5 || s.v[1] != 6);",
              "void get(int, int *), fill(short *), klee_make_symbolic(void *, unsigned long, "
              "const char *);"));
}

TEST_CASE("a harness passes and returns structs") {
  replays(
      "struct small { int a, b, c; } small(void); struct large { long a[4]; } large(void);"
      "void f(struct small s) { if (s.b == 1 && small().c == 2) assert(large().a[2] != 3); }",
      "an assertion fails", "--entry f");
}

TEST_CASE("a harness follows the order of arguments through calls") {
  replays(in_main("f(get(), any());",
                  "int get(void) { int a = any(); return a == 1 ? any() : 0; }"
                  "void f(int a, int b) { assert(a != 2 || b != 3); }"));
}

TEST_CASE("a harness says what it cannot set") {
  expect(in_main("assert(port != 3);", "extern volatile int port;"), kUnsafe, "volatile reads",
         "--emit-harness h.c");
}

}  // namespace polycert::test
