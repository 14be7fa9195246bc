// What the IR loses, and what a model of memory easily gets wrong.
#include "tests/support/shell.hpp"

namespace polycert::test {
namespace {

constexpr const char* preamble = R"(void assert(int); int any(void);
typedef __UINTPTR_TYPE__ address;
)";

struct Case {
  std::string before;
  std::string body;
  std::string flags;
};

void expect(ExitStatus status, const std::vector<Case>& cases) {
  for (const auto& [before, body, flags] : cases) {
    const Scratch scratch;
    scratch.write("p.c", preamble + before + "\nint main(void) {\n" + body + "\n}\n");
    const Outcome outcome =
        scratch.run("verify p.c --only execution,exhaustion,runs,intervals " + flags);
    INFO(scratch.read("p.c") << outcome.out << outcome.err);
    CHECK(outcome.status == status);
  }
}

}  // namespace

TEST_CASE("faults that the compiler folds away are found") {
  expect(kUnsafe, {{"int a[2], b[2];", "return a - b;"},
                   {"", "return __builtin_popcount(2147483647 + 1);"},
                   {"", "int a[2] = {1 << 31, 0};"},
                   {"", "return (any(), 2147483647) + 1;"},
                   {"", "switch (any()) { const int n = 1; case 1: return n; }"},
                   {"", "int a = 2, b = 1, z = 0; assert((a < b) + z - z == 5);"}});
}

TEST_CASE("every kind of block ends the lives of its objects") {
  const std::string cleanup = "void drop(int *p) {}";
  expect(kUnsafe,
         {{"", "int *p = ({ int x = 1; &x; }); return *p;"},
          {"", "int *p = 0; if (!p) p = &(int){1}; return *p;"},
          {"", "int *p; for (;;) { int x = 1; p = &x; break; } return *p;"},
          {"", "int *p = 0; for (int i = 0; i < 2; i++) { int x = 1; if (p) return *p; p = &x; }"},
          {"", "int i = 0; again: int x; if (i++) return x; x = 1; goto again;"},
          {cleanup, "int *p; { int x __attribute__((cleanup(drop))) = 1; p = &x; } return *p;"}});
  expect(kSafe, {{"int g; void keep(int **p) { g = **p; }",
                  "{ int y = 1; int *x __attribute__((cleanup(keep))) = &y; } assert(g == 1);"},
                 {R"(int f(int n) {
                       int *p = 0, k = 0;
                       again:; int a[1];
                       if (k++) { *p = 1; return n ? f(n - 1) : 0; }
                       p = a; goto again;
                     })",
                  "return f(2);"}});
}

TEST_CASE("nothing is proved from where an object happens to lie") {
  expect(kUnknown,
         {{"int x, *volatile p = &x;", "assert(p != &x);"},
          {"int x;", "address t = (address)&x | 1; assert((int *)(t ^ 1) != &x);"},
          {"", "int a[1], b[1], *p = a + 1; assert(p != b);"},
          {"", "char b[4]; address a = (address)b; assert(a + ((address)1 << 63) <= a);"},
          {"", "int x = 0; address u = (address)&x * 3 / 3; return *(int *)u;"},
          {"", "char b[128], *p = (char *)(((address)b + 63) & -64); *p = 1; assert(0);",
           "--checks assert"},
          {"int x;", "int *p = &x; char *c = (char *)&p, t = c[0]; c[0] = c[5]; c[5] = t; *p = 1;"},
          {"", "char *p = (char *)0x7ff0; assert(p + 0x20 != (char *)0x8010);", "--target=avr"}});
  expect(kSafe, {{"",
                  "long a[4]; address u = (address)a + 9; assert(u % 8 == 1 && -u % 8 == 7); "
                  "*(long *)(u & -8) = 0;"},
                 {"int x;",
                  "int *p = &x, *q; for (int i = 0; i < sizeof p; i++) ((char *)&q)[i] = ((char "
                  "*)&p)[i]; *q = 1;"},
                 {"int one(void) { return 1; }", "int (*p)(void) = one; assert(p() == 1);",
                  "--target=avr"}});
}

TEST_CASE("a function with no body writes what it reaches, and no more") {
  expect(kUnsafe,
         {{"struct s { int *p; }; void use(struct s *);",
           "int x = 0; struct s s = {&x}; use(&s); x = 0; use(&s); assert(x == 0);"},
          {"void use(unsigned);", "struct { unsigned a : 20, b : 12; } s; s.b = 1; use(s.a);"}});
  expect(kSafe, {{"struct s { long a[5]; }; void use(struct s);",
                  "struct s s = {{1}}; use(s); assert(s.a[0] == 1);"},
                 {"struct s { char c; int i; }; int f(struct s bf) { return bf.i; }",
                  "struct s s; s.c = s.i = 1; f(s);"}});
}

TEST_CASE("unsequenced writes are never safe, however they are spelled") {
  const std::string globals = "int a[2], i, j, x, *p = &x; union { int a, b; } u;";
  expect(kUnknown, {{globals, "return a[i]++ + a[j]++;"},
                    {globals, "a[i + 1] = a[i + 1]++;"},
                    {globals, "return u.a++ + u.b++;"},
                    {globals, "*p = x++;"}});
  expect(kSafe, {{globals, "j = 1; a[i] = a[j] = 3; return a[i]++ + a[j]++;"},
                 {globals, "int b[2] = {i++, i++}; assert(b[0] + b[1] == 1);"},
                 {globals, "return _Generic(i, int: 0, long: i++ + i++);"}});
}

TEST_CASE("the orders that are verified include Clang's own") {
  expect(kUnsafe, {{"int g; int set(void) { g = 1; return 0; }",
                    "int *p = &g; assert(10 * *p + set() + g >= 10);"},
                   {"struct s { int a, b; }; int set(void *p) { return ((struct s *)p)->b = 1; }",
                    "struct { struct s base; } d = {0}; assert(d.base.b + set(&d) == 1);"}});
}

TEST_CASE("a random remainder has few values, and the seed none") {
  const std::string headers = "#include <stdlib.h>\n#include <time.h>";
  const std::string squares = "srand(time(NULL)); int n = rand() % 7; assert(n * n % 7 != ";
  expect(kSafe, {{headers, squares + "3);"}});
  expect(kUnsafe, {{headers, squares + "2);"}, {headers, "int n = rand(); assert(n % 7 == n);"}});
}

TEST_CASE("a struct's padding may be copied byte by byte") {
  const std::string copy =
      "void copy(void *to, void *from, int n) { for (char *a = to, *b = from; n--;) *a++ = *b++; }";
  const std::string start =
      "struct { char c; int i, j; } a, b; a.c = a.i = 2; copy(&b, &a, sizeof a); ";
  expect(kSafe, {{copy, start + "assert(b.i == 2);"}});
  expect(kUnsafe, {{copy, start + "return b.j;"}});
}

TEST_CASE("a struct is a variadic argument of its own kind") {
  const std::string last = R"(struct s { int a[9]; };
    int last(int n, ...) {
      __builtin_va_list list;
      __builtin_va_start(list, n);
      struct s s = __builtin_va_arg(list, struct s);
      return s.a[8] + __builtin_va_arg(list, int);
    })";
  expect(kSafe, {{last, "struct s s = {{[8] = 4}}; assert(last(1, s, 3) == 7);"}});
  expect(kUnsafe, {{last, "struct s s = {0}; last(1, &s, 3);"}});
}

TEST_CASE("an annotation leaves the control flow as it is") {
  expect(kUnsafe, {{"", "int x = 0, z = 0; if (z) here: /*@ assert 1; */ x = 1; assert(x == 1);"}});
  expect(kRefused, {{"#define SAME(s) s", "int x = 0; SAME(if (x) /*@ assert 1; */ x = 1;)"}});
  expect(kSafe, {{"", "/*@ for rare: assert 0; */ return 0;"}});
}

TEST_CASE("a project's own assertion fails however it ends the run") {
  expect(
      kUnsafe,
      {{"#define assert(c) do { if (!(c)) __builtin_debugtrap(); } while (0)", "assert(0);"},
       {"void exit(int);\n#define assert(c, handler) if (!(c)) handler(1)", "assert(0, exit);"}});
  expect(kRefused, {{"void abort(void); void assert(int c) { if (!c) abort(); }",
                     "void (*p)(int) = assert; p(0);"},
                    {"_Noreturn void reach_error(void);", "void (*p)(void) = reach_error; p();"}});
}

TEST_CASE("a member of a packed struct needs no alignment, wherever it is read") {
  const std::string packed = R"(#pragma pack(1)
    struct s { short a; long b; long c[2]; } s[2] = {{1, 2, {3, 4}}};
    long other, *p = &other;)";
  expect(kSafe, {{packed, "int i = 0; assert((*p = 1) + s[i++].b == 3);"},
                 {packed, "int i = 0; assert((*p = 1) + s->c[i++] == 4);"},
                 {packed, "long x, *q = &x; assert((*p = 1) + (*q = 1) + s[0].b == 4);"}});
  expect(kUnsafe, {{packed, "long *q = &s->b; return (*p = 1) + *q++;"}});
}

TEST_CASE("a union is passed and returned whole, whichever member was written") {
  const std::string same = R"(union u { char small; long *pointer; } g = {5};
    union u same(union u u) { return u; })";
  expect(kSafe, {{same, "assert(same(g).small == 5);"}});
  expect(kUnsafe, {{same, "assert(same(g).small == 6);"}});
}

TEST_CASE("bit-fields may share an integer that is wider than any of C's") {
  const std::string wide = R"(#pragma pack(1)
    struct { int a : 31, b : 30, c : 29, d : 28, e : 27, f : 26; } s = {1, -2, 3, -4, 5, -6};)";
  const std::string writes = "s.e = -7; s.b += 9; s.f--; ";
  expect(kSafe, {{wide, writes + "assert(s.a == 1 && s.b == 7 && s.c == 3 && s.d == -4);"},
                 {wide, writes + "assert(s.e == -7 && s.f == -7);"}});
  expect(kUnsafe, {{wide, writes + "assert(s.e == 5);"}});
}

}  // namespace polycert::test
