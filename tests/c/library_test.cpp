// The model of the C library: run natively beside glibc, and as verify uses it.
#include <fmt/core.h>

#include "tests/c/verdicts.hpp"

namespace polycert::test {

TEST_CASE("the library's pure functions agree with the real ones") {
  if (!has_program("clang-19") || !has_program("objcopy")) return;
  const Scratch scratch;
  // The compiler's built-in copies are calls of the real functions, so those names must stay free.
  const Outcome built = scratch.run(fmt::format(
      "set -e; export LC_ALL=C; cat {0}/*.c > model.c\n"
      "clang-19 -std=c17 -Wall -Werror -nostdlibinc -I {0}/include -fno-builtin -ffp-contract=off "
      "-Dmemcpy=own_memcpy -Dmemmove=own_memmove -Dmemset=own_memset -fsanitize=undefined "
      "-fsanitize-trap=undefined -c model.c\n"
      "nm -g --defined-only model.o | sed 's/.* \\(.*\\)/\\1 model_\\1/' > names\n"
      "objcopy --redefine-syms=names model.o\n"
      "clang-19 -w -fno-builtin {1} model.o -lm -o driver",
      shell_quote(source_dir() / "analyzer/frontend/c/library"),
      shell_quote(source_dir() / "tests/c/native/library_driver.c")));
  INFO(built.err);
  REQUIRE(built.status == 0);
  for (const char* group : {"strings", "numbers", "printing", "scanning", "mathematics"}) {
    const Outcome outcome = scratch.run(fmt::format("./driver {} {}", group, 4000 * seed_count(1)));
    INFO(group << ": " << outcome.out << outcome.err);
    CHECK(outcome.status == 0);
  }
}

TEST_CASE("the library's preconditions are checks") {
  check_twins({"overlap", R"(int main(void) { char s[9] = "abc"; strcpy(s + 4, s); })", "s + 4",
               "s + 3", "pointer"});
  check_twins({"ctype's range", "int main(void) { return isalpha(getchar()) != 0; }", "getchar()",
               "(signed char)getchar()", "bounds"});
  check_twins({"a closed stream", R"(int main(void) {
                 FILE *f = fopen("log", "w");
                 if (f) { fputs("x", f); fclose(f); }
               })",
               "fclose(f);", "fclose(f); fputc(0, f);", "pointer"});
}

TEST_CASE("formats and input stay within their buffers") {
  check_twins({"sprintf and sscanf", R"(int main(void) {
                 char s[8];
                 int n = 0;
                 sprintf(s, "%s=%04x", "id", 255);
                 assert(sscanf(s, "id=%x", &n) == 1 && n == 255);
               })",
               "s[8]", "s[7]", "bounds"});
  check_twins({"fgets", "int main(void) { char s[8]; return !fgets(s, 8, stdin); }", "s, 8", "s, 9",
               "bounds"});
  check_twins({"scanf", R"(int main(void) { char s[4]; return scanf("%3s", s); })", "%3s", "%4s",
               "bounds"});
}

TEST_CASE("an approximated result neither proves nor refutes") {
  const Scratch scratch;
  scratch.write("p.c",
                "#include <assert.h>\n#include <math.h>\n"
                "int main(void) { double x = 1; assert(sin(x) < 0.9); }\n");
  CHECK(verify_c(scratch, "p.c").status == kUnknown);
}

TEST_CASE("a target with no C library on this machine gets the model's headers") {
  check_twins({"avr",
               R"(int main(void) { assert(strlen("ab") == sizeof(int)); return abs(-32767); })",
               "-32767", "-32767 - 1", "overflow", "--target=avr"});
}

}  // namespace polycert::test
