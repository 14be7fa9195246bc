// Each part of the language, in a safe program and its broken twin.
#include "tests/c/verdicts.hpp"

namespace polycert::test {

TEST_CASE("pointers have arithmetic, casts and comparison") {
  check_twins({"a walk of unknown length", R"(int length(void);
    int main(void) {
      int a[100], n = length();
      if (n < 0 || n > 100) return 0;
      for (int *p = a; p < a + n; p++) *p = 0;
    })",
               "p < a + n", "p <= a + n", "bounds"});
  check_twins({"casts", R"(int main(void) {
      unsigned words[2] = {0x01010101, 0x02020202};
      unsigned char *bytes = (unsigned char *)words;
      assert(bytes[5] == 2 && *(unsigned *)(bytes + 4) != 0);
    })",
               "bytes + 4", "bytes + 2", "pointer"});
  check_twins({"comparison", R"(int main(void) {
      int a[2], b[2], *p = a + 2, *q = a;
      assert(q != b && q < p && p - q == 2);
    })",
               "*p = a + 2", "*p = b + 2", "pointer"});
}

TEST_CASE("structs, unions and bit-fields are copied whole") {
  check_twins({"copies", R"(
    struct packet { unsigned kind : 3; int level : 5; union { float real; unsigned bits; }; long tail[3]; };
    static struct packet raised(struct packet p) { p.kind++; p.level = -p.level; return p; }
    int main(void) {
      struct packet first = {6, 9, {1.0f}, {[2] = 4}}, second = raised(first);
      assert(first.kind == 6 && second.kind > first.kind);
      assert(second.level == -9 && second.bits == 0x3f800000 && second.tail[2] == 4);
    })",
               "p.kind++", "p.kind += 2", "assert"});
  check_twins({"an unwritten field", R"(int main(void) {
      struct { int x, y; } a, b;
      a.x = 1;
      b = a;
      return b.x;
    })",
               "b.x", "b.y", "uninitialized"});
}

TEST_CASE("arrays have any shape, and strings end") {
  check_twins({"variable lengths", R"(int size(void);
    int main(void) {
      int n = size();
      if (n < 1 || n > 50) return 0;
      short grid[n][3];
      for (int i = 0; i < n; i++)
        for (int j = 0; j < 3; j++) grid[i][j] = i + j;
    })",
               "j < 3", "j < 4", "bounds"});
  check_twins({"strings", R"(int main(void) {
      const char *words[] = {"one", "three"};
      char copy[6];
      assert(strlen(strcpy(copy, words[1])) == 5 && strcmp(copy, words[0]) > 0);
    })",
               "copy[6]", "copy[5]", "bounds"});
}

TEST_CASE("control goes through function pointers, switch and goto") {
  check_twins({"function pointers", R"(int choice(void);
    static int half(int x) { return x / 2; }
    static int next(int x) { return x + 1; }
    static long wide(long x, long y) { return x + y; }
    int main(void) {
      int (*table[])(int) = {half, next};
      assert(table[choice() > 0](8) >= 4);
    })",
               "{half, next}", "{half, (int (*)(int))wide}", "pointer"});
  check_twins({"switch and goto", R"(int event(void);
    int main(void) {
      int depth = 0;
    again:
      switch (event()) {
        case 1: if (depth == 9) goto again; depth += 2;
        case 2: if (depth > 0) depth--; goto again;
      }
      assert(depth <= 9);
    })",
               "depth == 9", "depth == 10", "assert"});
}

TEST_CASE("calls may be variadic or recursive") {
  check_twins({"variadic", R"(static int sum(int count, ...) {
      va_list list;
      va_start(list, count);
      int total = 0;
      while (count-- > 0) total += va_arg(list, int);
      va_end(list);
      return total;
    }
    int main(void) { assert(sum(2, 3, 4) == 7); })",
               "sum(2,", "sum(3,", "pointer"});
  check_twins({"recursive", R"(int start(void);
    static void descend(int n) { if (n == 0) return; assert(n > 0); descend(n - 1); }
    int main(void) { int n = start(); if (n >= 0) descend(n); })",
               "n - 1", "n - 2", "assert"});
}

TEST_CASE("the heap's objects are made, moved and freed") {
  check_twins({"realloc", R"(int main(void) {
      int *p = calloc(2, sizeof *p);
      if (!p) return 1;
      p[1] = 7;
      int *q = realloc(p, 4 * sizeof *p);
      if (!q) { free(p); return 1; }
      assert(q[0] == 0 && q[1] == 7);
      free(q);
    })",
               "free(q)", "free(p)", "pointer"});
  const char* unchecked = "int main(void) { char *p = malloc(1); if (p) *p = 0; free(p); }";
  check_twins({"allocation may fail", unchecked, "if (p) ", "", "pointer"});
  check_twins({"unless a flag says otherwise", "int main(void) { *(char *)malloc(1) = 0; }",
               "malloc(1)", "malloc(0)", "bounds", "--malloc-never-fails"});
}

TEST_CASE("statics, constructors, aliases and exit handlers take effect") {
  check_twins({"before and after main", R"(int ready;
    extern int started __attribute__((alias("ready")));
    static int ticket(void) { static int last = 4; return ++last; }
    __attribute__((constructor)) static void start(void) { started = ticket(); }
    static void finish(void) { assert(ready == 5 && ticket() == 7); }
    int main(void) { atexit(finish); ticket(); })",
               "== 7", "== 6", "assert"});
}

TEST_CASE("bit operations are exact in proofs and counterexamples") {
  check_twins({"masks and shifts", R"(unsigned word(void);
    int main(void) {
      unsigned x = word(), y = word(), k = word() % 4;
      assert((x & y) <= x && (x | y) >= y && ((x & 0xf0) >> k) <= 0xf0);
    })",
               "(x | y) >= y", "(x ^ y) >= y", "assert"});
}

TEST_CASE("floating point is exact in a run") {
  check_twins({"rounding", R"(int main(void) {
      double a = 0.1, b = 0.2;
      float big = 16777216;
      assert(a + b != 0.3 && big + 1 == big && floor(-a) == -1 && sqrt(big) == 4096);
      return (int)(big * 127) > 0;
    })",
               "127", "128", "conversion"});
}

}  // namespace polycert::test
