// The command line of certcheck, the forms of its files, and its limits.
#include <algorithm>
#include <sstream>

#include "tests/checker/certcheck.hpp"

namespace polycert::test {
namespace {

using std::string;
using namespace std::string_literals;

TEST_CASE("the command line") {
  const Scratch scratch;
  scratch.write("p.w", "assert 1");
  scratch.write("p.w.cert", "");
  scratch.write("clauses", "; a comment\n(assert true)");
  CHECK(scratch.run("certcheck --help").says("Examples:"));
  CHECK(scratch.run("certcheck --version").out.starts_with("certcheck 0."));
  CHECK(scratch.run("certcheck --format=json -- p.w").says(R"("verdict":"safe")"));
  CHECK(scratch.run("certcheck - p.w.cert < p.w").status == kSafe);
  CHECK(scratch.run("cat clauses | certcheck - p.w.cert").status == kSafe);
  CHECK(scratch.run("echo '(counterexample)' | certcheck p.w -").status == kInvalid);
  CHECK(scratch.run("certcheck /dev/fd/3 /dev/fd/4 --language w 3<p.w 4<p.w.cert").status == kSafe);
  CHECK(scratch.run("certcheck missing.w --format json").says(R"("verdict":"error")"));
  require_refusal(scratch.run("certcheck p.w --language smt2"), "expected '('");
  require_refusal(scratch.run("certcheck"), "expected a file");
  require_refusal(scratch.run("certcheck - -"), "only one file");
  require_refusal(scratch.run("certcheck p.w --fast"), "unknown option --fast");
  require_refusal(scratch.run("certcheck p.w --format"), "needs a value");
  require_refusal(scratch.run("certcheck p.w --format html"), "--format");
  require_refusal(scratch.run("certcheck p.w --language c"), "--language");
  require_refusal(scratch.run("certcheck p.w --timeout 1m"), "--timeout");
  require_refusal(scratch.run("certcheck p.w --timeout nan"), "--timeout");
  require_refusal(scratch.run("certcheck clauses"), "clauses.cert: error: cannot read the file");
  require_refusal(scratch.run("certcheck . p.w.cert"), "Is a directory");
  require_refusal(scratch.run("cp p.w p.c; certcheck p.c"), "FILE.c.w");
  require_refusal(scratch.run("certcheck p.w --export-smt2 p.w/out"), "cannot write");
  require_refusal(scratch.run("certcheck p.w >/dev/full"), "cannot write the result");
}

string utf16(const std::u16string& text, bool big_endian) {
  string bytes;
  for (const char16_t unit : text) {
    bytes += big_endian ? string{char(unit >> 8), char(unit)} : string{char(unit), char(unit >> 8)};
  }
  return bytes;
}

TEST_CASE("no encoding hides a statement") {
  for (const string& source :
       {"#\0\nassert false\n"s, "//\0\nassert false\n"s, "// c \0\0\0\0\0\0\0\0\nassert false\n"s,
        "// c\u2028assert false"s, "// c\u0085assert false"s,
        utf16(u"// " + std::u16string(40, u'\u2500') + u"\nassert false", false),
        utf16(u"// " + std::u16string(90, u'\u4E2D') + u"\nassert false", true)}) {
    const Scratch scratch;
    scratch.write("p.w", source);
    scratch.write("p.w.cert", "");
    INFO(source);
    CHECK(scratch.run("certcheck p.w --format json").says(listed("assert", 2, 1, "open")));
    CHECK(scratch.run("verify p.w --timeout inf").says("p.w:2:1: error: the assertion fails"));
  }
}

TEST_CASE("files as people save them give the clean file's result") {
  const string source = "α𝑥 := 0; // up\nwhile α𝑥 < 9 do α𝑥++ od;\n/*é*/ assert α𝑥 = 9\n";
  const string proof = "; é\n(define-fun loop_1 ((|α𝑥| Int)) Bool\n (<= |α𝑥| 9))\n";
  const Outcome clean = check_program(source, proof, "--format json");
  REQUIRE(clean.says(listed("assert", 3, 7, "proved")));
  for (const auto& [from, to] : std::vector<std::pair<string, string>>{{"\n", "\r\n"},
                                                                       {"\n", "\r"},
                                                                       {" ", "\u00A0"},
                                                                       {" ", "\t"},
                                                                       {"é", "\xE9"},
                                                                       {"é", "\0"s},
                                                                       {"while", "WHILE"}}) {
    INFO(to);
    CHECK(check_program(replaced(source, from, to),
                        replaced(proof + "\n", from, to == "\0"s ? "e" : to), "--format json")
              .out == clean.out);
  }
  CHECK(check_program("\uFEFF" + source, "\uFEFF" + proof, "--format json").out == clean.out);
  const std::u16string wide_source =
      u"α𝑥 := 0; // up\nwhile α𝑥 < 9 do α𝑥++ od;\n/*é*/ assert α𝑥 = 9\n";
  const std::u16string wide_proof = u"; é\n(define-fun loop_1 ((|α𝑥| Int)) Bool\n (<= |α𝑥| 9))\n";
  for (const std::u16string mark : {u"", u"\uFEFF"}) {
    for (const bool big : {false, true}) {
      CHECK(check_program(utf16(mark + wide_source, big), utf16(mark + wide_proof, big),
                          "--format json")
                .out == clean.out);
    }
  }
  CHECK(certcheck("my file.W", source, proof, "").status == kSafe);
  CHECK(certcheck("P.SMT2", "", "sat ()", "").status == kSafe);
  require_refusal(check_program("caf\xE9 := 1"), "1:4: error: this byte is not UTF-8");
  require_refusal(check_program("\xFF\xFE\0\0x\0\0\0"s), "neither UTF-8 nor UTF-16");
  require_refusal(certcheck("p.smt2.gz", "\x1F\x8B\x08\0"s, "", ""), "pipe it in");
}

TEST_CASE("names, text and paths stay text") {
  const Scratch scratch;
  const string name = "a\x1B[2J\"\\\n\xFF.w";
  scratch.write(name, "assert \u009Bx\u202E");
  scratch.write("bad.w", "x := /* \x1B]0; */ ;");
  scratch.write("odd.cert", "(define-fun |\x1B\a| () Bool true)");
  string objects;
  for (const string& arguments : {shell_quote(name) + " odd.cert", "bad.w odd.cert"s,
                                  shell_quote(name), shell_quote("--" + name)}) {
    for (const string format : {"text", "json"}) {
      const Outcome outcome = scratch.run("certcheck --format " + format + " " + arguments);
      for (const char* control : {"\x1B", "\a", "\u009B", "\u202E", "\xFF"})
        CHECK(!outcome.says(control));
      if (format == "json") objects += outcome.out;
    }
  }
  scratch.write("out.json", objects);
  CHECK(std::ranges::count(objects, '\n') == 4);
  CHECK(scratch.run("python3 -m json.tool --json-lines out.json").status == 0);
}

string nested(const string& open, const string& inner, const string& close, size_t depth) {
  return repeated(open, depth) + inner + repeated(close, depth);
}

string invariant(const string& body) { return "(define-fun label_l ((x Int)) Bool " + body + ")"; }

TEST_CASE("nesting and height are limited") {
  CHECK(check_program("assert " + nested("(", "1", ")", 2000)).status == kSafe);
  CHECK(check_program(nested("if x then ", "assert x", " fi", 2000)).status == kSafe);
  CHECK(check_program("assert x" + repeated(" + 1", 19'999) + " > x").status == kSafe);
  CHECK(check_program("l: print x", invariant(nested("(not ", "true", ")", 10'000))).status ==
        kSafe);
  for (const string open : {"(", "-", "not ", "a["}) {
    require_refusal(check_program("assert " + repeated(open, 1'000'000)), "the limit of 2000\n");
  }
  require_refusal(check_program(repeated("while 1 do ", 1'000'000)), "the limit of 2000\n");
  require_refusal(check_program("print 1" + repeated("+1", 1'000'000)), "the limit of 20000\n");
  require_refusal(check_program("l: print x", invariant(repeated("(not ", 1'000'000))),
                  "the limit of 10000\n");
  // With let, a term is much taller than its text is deep.
  const string five_more = "(let ((b " + nested("(ite (> x 0) true ", "b", ")", 5) + "))";
  const auto tall = [&](size_t lets) {
    return invariant("(let ((b true))" + nested(five_more, "b", ")", lets) + ")");
  };
  CHECK(check_program("l: print x", tall(7'900)).status == kSafe);
  require_refusal(check_program("l: print x", tall(9'000)), "the limit of 40000\n");
}

TEST_CASE("digits, macros and the sizes of files are limited") {
  const string most(10'000, '9');
  CHECK(check_program("assert " + most + " > 0").status == kSafe);
  CHECK(check_program("assert ? > 0", "(counterexample -" + most + ")").status == kUnsafe);
  require_refusal(check_program("print 9" + most), "the limit of 10000 digits");
  require_refusal(check_program("", "(counterexample 9" + most + ")"), "the limit of 10000 digits");
  string macros = "(define-fun m0 ((x Int)) Int x)";
  for (int k = 0; k < 60; ++k) {
    macros +=
        fmt::format("(define-fun m{0} ((x Int)) Int (+ (m{1} (+ x 1)) (m{1} (+ x 2))))", k + 1, k);
  }
  require_refusal(check_clauses(macros, ""), "the limit of 1000000 terms");
  const Scratch scratch;
  const string command = "truncate -s 1025M huge; certcheck ";
  require_refusal(capped(scratch, command + "huge /dev/null", 1000), "the limit of 256 MiB");
  require_refusal(capped(scratch, command + "/dev/null huge", 1000), "the limit of 1024 MiB");
  require_refusal(capped(scratch, command + "/dev/zero /dev/null", 1000), "the limit of 256 MiB");
}

TEST_CASE("running out of time is UNKNOWN") {
  // Nothing ever writes this certificate.
  const Outcome outcome = Scratch().run("mkfifo never; certcheck /dev/null never --timeout 0.2");
  CHECK(outcome.last_line() == "UNKNOWN: the time limit of 0.2 s ran out");
  CHECK(outcome.status == kUnknown);
}

TEST_CASE("a number that outgrows the limit is UNKNOWN") {
  const Outcome outcome = check_program("x := 2; while 1 do x := x * x od", "(counterexample)");
  CHECK(outcome.status == kUnknown);
  CHECK(outcome.says("past the limit of 100000000 bits"));
}

TEST_CASE("running out of steps or memory is UNKNOWN") {
#ifdef __SANITIZE_ADDRESS__
  return skip("the sanitizers take too long here, and reserve too many addresses");
#endif
  const Scratch scratch;
  scratch.write("p.smt2", "(assert false)");
  const string steps = "{ echo '(derivation'; yes '(step 1)' | head -n 10000001; echo ')'; }";
  const Outcome long_one = capped(scratch, steps + " | certcheck p.smt2 - --timeout inf", 1000);
  CHECK(long_one.last_line() == "UNKNOWN: past the limit of 10000000 steps");
  scratch.write("p.w", "array a[1000000000]; i := 0; while 1 do a[i] := 0; i++ od");
  const Outcome greedy =
      scratch.run("ulimit -v 300000; echo '(counterexample)' | certcheck p.w - --timeout inf");
  CHECK(greedy.last_line() == "UNKNOWN: out of memory");
}

TEST_CASE("a read of a large table sees each cell, and any value in the gaps") {
  string table = "array t[200];";
  for (int k = 10; k < 110; ++k) {
    if (k != 50) table += fmt::format("t[{0}] := -1; t[{0}] := {0};", k);
  }
  const auto status_for = [&](const string& indices) {
    return check_program(table + "assume " + indices + "; assert t[i] = i").status;
  };
  CHECK(status_for("i >= 10 & i < 110 & i <> 50") == kSafe);
  for (const string indices : {"i = 9", "i = 50", "i = 110"}) {
    CHECK(status_for(indices) == kUnknown);
  }
  CHECK(check_program(table + "assume i = 50; assert t[i] = 49").status == kUnknown);
  CHECK(check_program(table + "assume i = 20 & j = 20; t[j] := 0; assert t[i] = 0").status ==
        kSafe);
  CHECK(check_program(table + "assume j = 20; t[j] := 0; assert t[20] = 20").status == kUnknown);
}

TEST_CASE("the bounds of a large table hold of its cells, and of no others") {
  string table = "array t[2000];";
  for (int k = 10; k < 1000; ++k) table += fmt::format("t[{}] := {};", k, k % 7);
  const auto status_of = [&](const string& rest) { return check_program(table + rest).status; };
  CHECK(status_of("assume i >= 10 & i < 1000; assert t[i] >= 0 & t[i] <= 6") == kSafe);
  CHECK(status_of("assume i >= 10 & i < 1000; assert t[i] >= 1") == kUnknown);
  CHECK(status_of("assume i >= 10 & i < 1000; assert t[i] <= 5") == kUnknown);
  CHECK(status_of("assume i = 9; assert t[i] <= 6") == kUnknown);
  CHECK(status_of("assume i = 1000; assert t[i] <= 6") == kUnknown);
  CHECK(status_of("t[1001] := 0; assume i = 1000; assert t[i] <= 6") == kUnknown);
  CHECK(status_of("t[20] := x; assume i = 20; assert t[i] <= 6") == kUnknown);
}

TEST_CASE("long and branching code is checked without listing its paths") {
  string branches, asserts;
  for (int k = 0; k < 300; ++k) {
    branches += fmt::format("x{0} := 0; if ? then x{0}++ else x{0} := 2 fi;", k);
    asserts += fmt::format("assert x{} > 0;", k);
  }
  CHECK(check_program(branches + asserts).status == kSafe);
  CHECK(check_program("y := x;" + repeated("x++;", 20'000) + "assert x = y + 20000").status ==
        kSafe);
}

}  // namespace
}  // namespace polycert::test
