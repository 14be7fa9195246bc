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

TEST_CASE("dates, lines and formats are read as the real functions read them") {
  check_twins({"strftime", R"(#include <time.h>
               int main(void) {
                 struct tm *date = calloc(1, sizeof *date);
                 char s[1];
                 if (date) strftime(s, 0, "%Y", date);
                 free(date);
               })",
               "if (date)", "free(date); if (date)", "pointer"});
  check_twins({"asctime", R"(#include <time.h>
               int main(void) { struct tm date = {.tm_mday = 1, .tm_mon = 11}; asctime(&date); })",
               "11", "12", "bounds"});
  check_twins({"getline", R"(int main(void) {
                 char *line = 0;
                 size_t size = 0;
                 ungetc('\n', stdin);
                 getline(&line, &size, stdin);
                 assert(size > 100);
               })",
               "> 100", "< 100", "assert"});
  check_twins({"sprintf's overlap",
               R"(int main(void) { char s[16] = "aaaaxy"; sprintf(s, "%s1", s + 4); })", "%s1",
               "%s12", "pointer"});
  check_twins({"sscanf's overlap",
               R"(int main(void) { char s[9] = "1 2"; sscanf(s, "%*s %s", s + 4); })", "s + 4", "s",
               "pointer"});
  check_twins({"scanf's width and spaces", R"(int main(void) {
                 int n;
                 char c;
                 if (scanf("%2d %c", &n, &c) == 2) assert(n < 100 && c != '\n');
               })",
               "%2d", "%3d", "assert"});
}

TEST_CASE("streams, callbacks, built-ins and the environment keep their meaning") {
  check_twins({"a closed stdout", R"(int main(void) { fclose(stderr); printf("x"); })", "stderr",
               "stdout", "pointer"});
  check_twins({"a stream given to a function with no body", R"(void tune(FILE *);
               int main(void) { setvbuf(stdout, 0, _IONBF, 0); tune(stdout); putc(0, stdout); })",
               "tune(stdout)", "fclose(stdout)", "pointer"});
  check_twins({"qsort_r", R"(void qsort_r(void *, size_t, size_t,
                   int (*)(const void *, const void *, void *), void *);
               int order(const void *a, const void *b, void *sign) {
                 return *(int *)sign * (*(const int *)a - *(const int *)b);
               }
               int main(void) {
                 int a[] = {1, 2}, sign = -1;
                 qsort_r(a, 2, sizeof *a, order, &sign);
                 assert(a[0] == 2);
               })",
               "-1", "1", "assert"});
  check_twins({"the zeros of 0", "int main(void) { int x = 0; assert(__builtin_clrsb(x) == 31); }",
               "clrsb", "clz", "overflow"});
  check_twins({"getenv in a function that runs twice",
               R"(char first(void) { char *s = getenv("A"); return s ? s[0] : 0; }
               int main(void) { first(); first(); })",
               "s ? s[0] : 0", "s[0]", "pointer"});
  check_twins({"complex numbers", R"(#include <complex.h>
               int main(void) { double complex z = 3; assert(cabs(z * conj(z)) == 9); })",
               "9", "3", "assert"});
}

TEST_CASE("what the model cannot know is neither proved nor refuted") {
  const Scratch scratch;
  for (const char* body : {"errno = 0; if (unlink(\"a\")) assert(errno == 0);",
                           "double _Complex z = 2; assert(z / z == 1);"}) {
    INFO(body);
    scratch.write("p.c",
                  fmt::format("#include <assert.h>\n#include <errno.h>\n#include <unistd.h>\n"
                              "int main(void) {{ {} }}\n",
                              body));
    CHECK(verify_c(scratch, "p.c --timeout 3").status == kUnknown);
  }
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
