// `verify prog.c`, as a user runs it.
#include <catch2/catch.hpp>

#include "tests/c/verifying.hpp"

namespace polycert::test {

TEST_CASE("the broken examples fail when compiled, and the fixed ones are certified") {
  const auto [name, failure] =
      GENERATE(table<std::string, std::string>({{"binary_search", "signed integer overflow"},
                                                {"ring_buffer", "out of bounds"},
                                                {"parser", "buffer-overflow"}}));
  const Scratch scratch;
  scratch.write("broken.c", read_file(source_dir() / "examples/c" / (name + "_broken.c")));
  scratch.write("fixed.c", read_file(source_dir() / "examples/c" / (name + "_fixed.c")));
  const Outcome verdict = scratch.run("verify broken.c --emit-harness h.c --emit-cert");
  CHECK(verdict.status == kUnsafe);
  CHECK(scratch.run("certcheck broken.c.w broken.c.cert").status == kUnsafe);
  const Outcome run = replay(scratch, verdict);
  CHECK(run.status != 0);
  CHECK_THAT(run.err, Catch::Contains(failure));
  const Outcome proof = scratch.run("verify fixed.c --emit-cert");
  CHECK(proof.status == kSafe);
  CHECK_THAT(proof.out, Catch::Contains("trusted"));
  CHECK(scratch.run("certcheck fixed.c.w fixed.c.cert").status == kSafe);
}

TEST_CASE("each kind fails at its C position, and can be left out") {
  const auto [statements, report] = GENERATE(table<std::string, std::string>(
      {{"int x = any(); /* é */ x = x + 1;", "p.c:3:30: error: the value overflows [overflow]"},
       {"int x = any(); if (x < 0) x = x % -1;", "p.c:3:33: error: the value overflows"},
       {"unsigned x = 1u << any();", "p.c:3:17: error: the value overflows"},
       {"long imaxabs(long); imaxabs(any() * 4294967296L);", "error: the value overflows"},
       {"int x = 1 / any();", "p.c:3:11: error: the division is undefined [division]"},
       {"int a[3]; a[any()] = 0;", "p.c:3:11: error: an index or length is out of bounds"},
       {"int a[any()];", "p.c:3:5: error: an index or length is out of bounds"},
       {"int x; if (any()) x = 1; return x;", "p.c:3:33: error: the variable is read before"},
       {"int a[2]; a[0] = 1; return a[1];", "p.c:3:28: error: the variable is read before"},
       {"for (int i = 0; i < 2; i++) { if (i) goto l; int x = 1; l: any(); if (x) {} }",
        "p.c:3:71: error: the variable is read before"}}));
  expect(in_main(statements), kUnsafe, report);
  expect(in_main(statements), kSafe, "", "--checks assert");
}

TEST_CASE("a kind that is left out is assumed away, but uninitialised values are arbitrary") {
  expect(in_main("int x = any(); assert(x + 1 > x); assert(x < 2147483647);"), kSafe, "",
         "--checks assert");
  expect(in_main("unsigned char x; assert(x <= 255); assert(x == x);"), kSafe, "",
         "--checks assert");
  expect(in_main("int x; assert(x != 7);"), kUnsafe, "x = 7", "--checks assert,overflow");
}

TEST_CASE("wrap-around is exact, and costs no invariant where it cannot happen") {
  expect(in_main("unsigned x = any_unsigned(); assert(x + 1 > x);"), kUnsafe, "4294967295");
  expect(in_main("unsigned n = any_unsigned(), j = n; for (unsigned i = 0; i < n; i++) j--; "
                 "assert(j == 0);"),
         kSafe);
}

TEST_CASE("an array that a loop fills is initialised") {
  expect(in_main("int n = any(); assume(n > 0); int a[n]; for (int i = 0; i < n; i++) a[i] = i; "
                 "return a[n - 1];"),
         kSafe);
}

TEST_CASE("annotations are checked where they stand") {
  expect(in_main("int x = any(); /*@ assert x != ';'; */ //@ assert \\true;"), kUnsafe,
         "p.c:3:20:");
  expect(in_main("/*@ assert \\true; */ assert(0);"), kUnsafe, "p.c:3:22:");
  expect(in_main("int x = any(), y = 0; if (x > 0) //@ assert x > 0;\n y = 1; else y = 2;\n"
                 "//@ assert y == (x > 0 ? 1 : 2);\n#if 0\n//@ ghost int g;\n#endif\n//@{"),
         kSafe, "2 of 2");
}

TEST_CASE("bit operations and floating point are exact") {
  expect(in_main("int x = any(), y = any(); assert((x ^ y) != 5 || x != 1);"), kUnsafe, "= 4");
  expect(in_main("double d = 1; assert(d > 0);"), kSafe);
  expect(in_main("double d = 1e20; return d;"), kUnsafe, "[conversion]");
  expect(in_main("unsigned x = any_unsigned(); assert((x & 0xF0) <= 0xF0 && x >> 28 < 16);"),
         kSafe);
}

TEST_CASE("a run that rests on an approximation is no counterexample") {
  const std::string before = "int puts(const char *); int same(int x) { return x; }";
  expect(in_main("if (same(puts(\"\")) >= 0) assert(0);", before), kUnknown, "rests on");
  expect(in_main("int n = same(puts(\"\")); assert(same(any()) != 3);", before), kUnsafe);
}

TEST_CASE("every order of evaluation is verified") {
  const std::string next = "int n; int next(void) { return ++n; }";
  expect(in_main("assert(next() + next() == 3);", next), kSafe, "every order");
  expect(in_main("assert(next() - next() == -1);", next), kUnsafe, "usual order");
}

TEST_CASE("what is not supported is refused by name and position") {
  const auto [before, statements, message] = GENERATE(table<std::string, std::string, std::string>(
      {{"", "__asm__(\"nop\");", "3:1: error: "},
       {"", "int i = 0; i = i++;", "3:17: error: multiple unsequenced"},
       {"", "int i = 0; //@ assert 0 <= i < 2;", "3:30: error: a chain of comparisons"},
       {"", "int i = 0; //@ assert i++;", "a side effect in an annotation"},
       {"void exit(int); int f(void) { exit(0); }", "//@ assert f();", "a side effect in an"},
       {"int f(void) { assume(0); return 0; }", "//@ assert f();", "a side effect in an"},
       {"", "return ({ 0; /*@ assert 1; */ });", "p.c:3:"},
       {"", "#define A /*@ assert 0; */", "in a preprocessor directive"},
       {"", "return x;", "3:8: error: use of undeclared identifier"}}));
  expect(in_main(statements, before), kRefused, message);
}

TEST_CASE("the data model and the preprocessor's flags reach the program") {
  const Scratch scratch;
  scratch.run("mkdir inc");
  scratch.write("inc/h.h", "static void f(int x) {\n//@ assert x == BYTES;\n}\n");
  const std::string program = "#include <stdint.h>\n#include <stdlib.h>\n#include <h.h>\n" +
                              in_main("f(sizeof(long)); f(sizeof(size_t)); f(sizeof(intptr_t));");
  CHECK(verify(scratch, program, "-I inc -DBYTES=8").status == kSafe);
  CHECK(verify(scratch, program, "-Iinc -D BYTES=4 --data-model ilp32").status == kSafe);
  CHECK_THAT(verify(scratch, program, "-Iinc -DBYTES=4").out,
             Catch::Contains("h.h:2:5: error") && Catch::Contains("p.c:6:1: note"));
  CHECK_THAT(verify(scratch, program, "-Iinc").err, Catch::Contains("h.h:2:17: error"));
}

TEST_CASE("nothing is skipped in silence") {
  expect(in_main("any();", "void idle(void) {}"), kSafe, "not verified: idle");
  expect(in_main("any();"), kSafe, "assumed functions: any");
  expect(in_main("assert(1 << 31);"), kSafe, "left out: division", "--checks assert");
  expect(in_main("//@ loop invariant 1;\nwhile (any());"), kSafe, "p.c:3:");
  expect(in_main(""), kSafe, "NDEBUG", "-DNDEBUG");
}

TEST_CASE("statics have the values that the compiler gives them") {
  expect(in_main("extern int late; assert(top < 0 && half == 2 && late == 4 && a[99] == 0);",
                 "int top = 1 << 31, half = 2.5, a[]; int a[100];") +
             "int late = 4;",
         kSafe);
}

TEST_CASE("SV-COMP's assertion fails where it is called") {
  expect(in_main("__VERIFIER_assert(1); __VERIFIER_assert(any());",
                 "void reach_error() {} void __VERIFIER_assert(int c) { if (!c) reach_error(); }"),
         kUnsafe, "p.c:3:23: error: the assertion fails");
}

TEST_CASE("reports use the C names") {
  expect(in_main("int end = 0; while (end < 5) end++;"), kSafe, "end <= 5", "--invariants");
}

TEST_CASE("an entry function is verified for all arguments, and its harness calls it") {
  const std::string linkage = GENERATE("", "static ");
  const Scratch scratch;
  const std::string program =
      "extern long limit; " + linkage +
      "void f(int n, const short a[n], unsigned long *p) {\n"
      "if (n == 3 && a[2] == -5 && *p == -1ul) assert(limit != -9223372036854775807L - 1); }";
  const Outcome verdict = verify(scratch, program, "--entry f --emit-harness h.c");
  CHECK_THAT(replay(scratch, verdict).err, Catch::Contains("an assertion fails"));
  expect("void f(int *a, int *b) { *a = 1; *b = 2; assert(*a == 1); }", kRefused, "aliases",
         "--entry f");
}

TEST_CASE("a harness replays whichever way the compiler evaluates arguments") {
  const Scratch scratch;
  const Outcome verdict = verify(
      scratch,
      in_main(
          "f(any(), any());",
          "void reach_error(void); void f(int a, int b) { if (a == 1 && b == 2) reach_error(); }"),
      "--emit-harness h.c");
  for (const std::string compiler : {"gcc", "clang-19"}) {
    if (!has_program(compiler)) continue;
    CHECK_THAT(replay(scratch, verdict, compiler).err, Catch::Contains("the error is reached"));
  }
}

TEST_CASE("without its helper, verify says what to install") {
  const Scratch scratch;
  scratch.write("p.c", in_main(""));
  std::filesystem::copy(bin_dir() / "verify", scratch.path());
  const Outcome outcome = scratch.run("./verify p.c");
  CHECK(outcome.status == kRefused);
  CHECK_THAT(outcome.err, Catch::Contains("libclang-19-dev"));
}

TEST_CASE("too little memory is not blamed on a missing libclang") {
  const Scratch scratch;
  scratch.write("p.c", "#include <stdio.h>\n" + in_main("return 0;"));
  std::vector<std::string> commands{"verify p.c --memory-limit 5", "verify p.c --memory-limit 40"};
#ifndef __SANITIZE_ADDRESS__
  for (int megabytes = 20; megabytes <= 260; megabytes += 20) {
    commands.push_back("ulimit -v " + std::to_string(1000 * megabytes) + "; verify p.c");
  }
#endif
  for (const std::string& command : commands) {
    const Outcome outcome = scratch.run(command);
    INFO(command << "\n" << outcome.out << outcome.err);
    CHECK(!outcome.says("libclang"));
    CHECK((outcome.status == kSafe || outcome.says("memory")));
  }
}

TEST_CASE("a program with no check gets a remark") {
  expect(in_main("return 0;"), kSafe, "the program has no check");
}

TEST_CASE("a table names the C files that include a broken header") {
  const Scratch scratch;
  scratch.write("h.h", "int x = ;\n");
  for (const char* name : {"a.c", "b.c"}) scratch.write(name, "#include \"h.h\"\n");
  const Outcome outcome = scratch.run("verify a.c b.c");
  CHECK_THAT(outcome.out, Catch::Contains(" a.c\n") && Catch::Contains(" b.c\n"));
  CHECK_THAT(outcome.err, Catch::Contains("h.h:1:9"));
}

TEST_CASE("a random audit replays C as its lowered program") {
  const Scratch scratch;
  scratch.write("p.c", std::string(declarations) + in_main("assert(1);"));
  const Outcome outcome = scratch.run("verify audit random --replay p.c");
  CHECK(outcome.status == 0);
  CHECK(outcome.says("0 wrong results in the file"));
}

TEST_CASE("an assertion that the file defines for itself is a check") {
  const std::string own = GENERATE(
      "void abort(void); void __VERIFIER_assert(int c) { if (!c) abort(); }\n",
      "void __VERIFIER_assert(int c) { if (!c) { ERROR: goto ERROR; } }\n",
      "void __VERIFIER_assert(int c) { if (!c) reach_error(); }\n",
      "void exit(int);\n#define __VERIFIER_assert(c) do { if (!(c)) exit(1); } while (0)\n",
      "void die(void) { for (;;); }\n#define __VERIFIER_assert(c) \\\n((c) ? 0 : (die(), 0))\n",
      "void abort(void);\n#define __VERIFIER_assert(c) if (!(\\\r\nc)) abort()\n",
      "void abort(void);\n#define __VERIFIER_assert(...) if (!(__VA_ARGS__)) abort()\n",
      "#define __VERIFIER_assert(...) while (!(__VA_ARGS__))\n",
      "#define __VERIFIER_assert(c, ...) /* It\nspins. */ while (!(c))\n",
      "#define __VERIFIER_assert spin\nvoid spin(int c) { while (!c); }\n");
  expect(in_main("int x = any(); __VERIFIER_assert(x > 0);", own), kUnsafe, "1 failed");
  expect(in_main("int x = any(); if (x > 1) __VERIFIER_assert(x > 0);", own), kSafe,
         "SAFE: 1 of 1 check");
}

TEST_CASE("an assertion that the file defines to go on is no check") {
  expect(in_main("__VERIFIER_assert(0);", "void __VERIFIER_assert(_Bool c) {}"), kSafe,
         "so it is no check");
  expect(in_main("assert(0); return 1 / failures;",
                 "int failures;\n#define assert(c) failures += !(c)\n"),
         kSafe);
}

TEST_CASE("a macro that the file calls assert is a check inside other macros too") {
  const std::string macros =
      "int count; void abort(void);\n#define CHECK(e) do { count++; if (!(e)) abort(); } while "
      "(0)\n"
      "#define assert(e) CHECK(e)\n#define EQUAL(a, b) assert((a) == (b))\n";
  expect(in_main("EQUAL(1 + 1, 3);", macros), kUnsafe, "p.c:7:1: error");
  expect(in_main("int i = 0; EQUAL(i++, 0); EQUAL(i, 1); EQUAL(count, 3);", macros), kSafe,
         "3 of 3", "--checks assert");
}

TEST_CASE("a macro whose condition is not its first argument fails where it aborts") {
  expect(in_main("assert(\"why\", any());",
                 "void abort(void);\n#define assert(why, c) if (!(c)) abort()\n"),
         kUnsafe);
}

TEST_CASE("a statement expression has the value of its last statement that is not empty") {
  expect(in_main("assert(({ int t = 3; t * t;; }) == 9); ({ ; });"), kSafe);
  expect(in_main("assert(({ 9;; }) == 0);"), kUnsafe);
}

TEST_CASE("a switch leaves the constants around it whole") {
  const std::string puts = "int puts(const char*);";
  expect(in_main("const char s[] = \"hi\"; puts(s); switch (any()) { case 1: puts(s); }", puts),
         kSafe);
  expect(in_main("switch (any()) { const int n = 1; case 1: switch (0) { case 0: return n; } }"),
         kUnsafe, "[uninitialized]");
}

TEST_CASE("a harness is built with the options that the program was read with") {
  const Scratch scratch;
  scratch.run("mkdir 'my headers'");
  scratch.write("my headers/h.h", "double sqrt(double);\n");
  const std::string program =
      "#include <h.h>\n" + in_main("int n = any(); double r = sqrt(n); assert(n != N);");
  const std::string flags = "--emit-harness h.c -I 'my headers' -D 'N=(1 + 2)'";
  CHECK_THAT(replay(scratch, verify(scratch, program, flags)).err,
             Catch::Contains("an assertion fails"));
  CHECK(verify(scratch, program, flags + " --data-model ilp32").says(" -m32 "));
}

TEST_CASE("a missing return value is used by returning it") {
  const std::string functions =
      "int sign(int x) { if (x > 0) return 1; } int pass(int x) { return sign(x); }";
  expect(in_main("return sign(0);", functions), kUnsafe, "[uninitialized]");
  expect(in_main("pass(0);", functions), kUnsafe, "[uninitialized]");
  expect(functions, kUnsafe, "[uninitialized]", "--entry pass");
  expect(in_main("sign(0); return pass(1);", functions), kSafe);
}

TEST_CASE("declarations of one external variable in several blocks are one object") {
  const std::string functions =
      "int get(void) { extern int e; return e; } void set(void) { extern int e; e = 3; }";
  expect(in_main("int old = get(); set(); assert(get() == old);", functions), kUnsafe);
  expect(in_main("set(); assert(get() == 3);", functions), kSafe);
}

TEST_CASE("an annotation counts after a comment or a directive, and in a second inclusion") {
  expect(in_main("/*@ // Why.\n  @ // More.\n assert 0; */"), kUnsafe, "p.c:5:2: error");
  expect(in_main("int x = 0;\n#if !defined(FAST)\n//@ assert x == 1;\nint y;\n#endif"), kUnsafe);
  expect(in_main("if (0)\n#if 1\n//@ assert 0;\n#endif\nassert(0);"), kSafe, "2 of 2");
  expect(in_main("/* A\n# b */ //@ assert 0;"), kUnsafe);
  const Scratch scratch;
  scratch.write("h.h",
                "#ifdef BODY\nvoid f(int x) {\n//@ assert x > 0;\n}\n#endif\n"
                "#if 0\n//@ ghost int g;\n#endif\n");
  const std::string twice = "#include \"h.h\"\n#define BODY\n#include \"h.h\"\n";
  CHECK(verify(scratch, in_main("f(0);", twice)).status == kUnsafe);
  CHECK(verify(scratch, in_main("f(1);", twice)).status == kSafe);
}

TEST_CASE("a pointer may go one past a scalar, but not be followed there") {
  const std::string functions =
      "int at(int *p, int i) { return p[i]; } void put(int *p) { *p = 0; } void keep(int *p) {}"
      "int past(int *p, int i) { return at(&p[1], i); } void spill(int *p) { put(&p[1]); }"
      "void form(int *p, int i) { keep(&p[i]); }";
  expect(in_main("int x = 7; form(&x, 1); assert(past(&x, -1) == 7);", functions), kSafe);
  for (const std::string call : {"past(&x, 0);", "spill(&x);", "form(&x, 2);", "at(&x, 1);"}) {
    expect(in_main("int x = 7; " + call, functions), kUnsafe, "[bounds]");
  }
}

TEST_CASE("an entry function's pointers are apart if one is restrict, or neither is written") {
  const std::string body = " { a[0] = 1; b[0] = 2; assert(a[0] == 1); }";
  expect("void f(int a[restrict 4], int b[4])" + body, kSafe, "", "--entry f");
  expect("void f(int n, int a[restrict n], int b[n]) { if (n > 0)" + body + "}", kSafe, "",
         "--entry f");
  expect("void f(int *const a, int *const b)" + body, kRefused, "aliases", "--entry f");
  expect("void f(const int a[1], const int *b) {}", kSafe, "", "--entry f");
  expect("void f(int restricted, int a[restricted], int b[4])" + body, kRefused, "aliases",
         "--entry f");
}

TEST_CASE("what looks like a specification and is none gets a note") {
  expect(in_main("__VERIFIER_assert(0);", "#define __VERIFIER_assert(c)\n"), kSafe,
         "a macro of your own");
  expect(in_main("__VERIFIER_assert(1, 2);", "void __VERIFIER_assert(int a, int b) {}"), kSafe,
         "so it is no check");
  expect(in_main("assert(__VERIFIER_nondet_bool() <= 1);"), kUnsafe, "is not declared");
  expect(in_main("if (any()) any();\n//@ assert 1;\nelse any();"), kRefused, "before 'else'");
}

TEST_CASE("a harness replaces an earlier harness, and no other code") {
  const Scratch scratch;
  const std::string other = "int f(void) { return 1; }\n";
  scratch.write("other.c", other);
  const Outcome outcome = verify(scratch, in_main("assert(any());"), "--emit-harness other.c");
  CHECK(outcome.status == kRefused);
  CHECK(outcome.says("would overwrite"));
  CHECK(scratch.read("other.c") == other);
  CHECK(scratch.run("verify p.c --emit-harness h.c; verify p.c --emit-harness h.c").status ==
        kUnsafe);
}

TEST_CASE("each point has an invariant, even where dead variables are too costly to keep") {
  const Outcome outcome = Scratch().run("verify --invariants --timeout 600 " +
                                        shell_quote(source_dir() / "examples/c/parser_fixed.c"));
  CHECK(outcome.status == kSafe);
  CHECK(outcome.says("name_length <= 16"));
  CHECK(!outcome.says("could not be computed"));
}

}  // namespace polycert::test
