// Procedures, `forget` and tables: their text, their runs and their proofs.
#include "tests/checker/certcheck.hpp"

namespace polycert::test {
namespace {

using std::string;
using Rows = std::vector<std::pair<string, string>>;

constexpr auto kExecution = "(execution)";

struct Case {
  string program;
  string certificate;
  ExitStatus status;
};

void require_answers(const std::vector<Case>& cases) {
  for (const Case& row : cases) {
    const Outcome outcome = check_program(row.program, row.certificate);
    INFO(row.program << "\n" << row.certificate << "\n" << outcome.out << outcome.err);
    CHECK(outcome.status == row.status);
  }
}

TEST_CASE("the words of procedures and built-in functions are still names") {
  const string program = R"(
    procedure := 1; call := 2; forget := 3; return := 4; returns := 5; local := 6; in := 7
    any := 8; unsigned := 9; array signed[1]; signed[0] := 10
    return++ return-- call++ goto return
    assert 0
    return: procedure: call: forget:
    assert procedure + call + forget + return + returns + local + in = 29
    print any unsigned := signed[0] assert unsigned = 10)";
  require_answers({{program, "", kSafe},
                   {program, kExecution, kSafe},
                   {"option strict array return[1] return[0] := 1", "", kSafe},
                   {"PROCEDURE local(in) RETURNS (returns) LOCAL (call) DO returns := in RETURN OD "
                    "CALL call := local(3) FORGET in IN 1, 1 assert call = 3 & in = 1",
                    "", kSafe}});
}

TEST_CASE("a wrong procedure, call, forget or table is refused at its position") {
  const string f = "\nprocedure f(a) returns (r) do od";
  for (const auto& [source, message] :
       Rows{{"call g()", "1:6: error: no such procedure"},
            {"call f()" + f, "1:6: error: the number of arguments must be 1, not 0"},
            {"call x, y := f(1)" + f, "1:14: error: the number of targets must be 1, not 2"},
            {"call x, y f(1)" + f, "1:11: error: expected ':='"},
            {"call f(1,)" + f, "1:10: error: expected an expression"},
            {"array x[1] call x := f(1)" + f, "1:17: error: 'x' is both a scalar and an array"},
            {"procedure f() do od" + f, "2:11: error: this procedure is defined twice"},
            {"procedure f(a) local (a) do od", "1:23: error: 'a' is in the heading twice"},
            {"procedure f() local (a) returns (r) do od", "1:25: error: expected 'do'"},
            {"procedure f(a) do a[0] := 1 od", "1:19: error: 'a' is a scalar of this procedure"},
            {"if 1 then procedure f() do od fi", "1:11: error: a procedure must stand at the top"},
            {"procedure f() do procedure g() do od od", "1:18: error: a procedure must stand"},
            {"return", "1:1: error: 'return' is outside a procedure"},
            {"procedure f() do od return", "1:21: error: 'return' is outside a procedure"},
            {"procedure f() do break od", "1:18: error: 'break' is outside a loop"},
            {"l: procedure f() do goto l od", "1:26: error: this label is also named across"},
            {"goto l procedure f() do l: od", "1:25: error: this label is also named across"},
            {"procedure f() do l: od procedure g() do l: od", "1:41: error: this label is"},
            {"forget x 1, 2", "1:10: error: expected 'in'"},
            {"forget x in 2, 1", "1:13: error: this range is empty"},
            {"forget x in 0, n", "1:16: error: expected a number"},
            {"array a[1] forget a in 0, 1", "1:19: error: 'a' is both a scalar and an array"},
            {"array a[2] := [1, x]", "1:19: error: expected a number"},
            {"array a[2] := [1 2]", "1:18: error: expected ']'"}}) {
    INFO(source);
    require_refusal(check_program(source), message);
  }
}

TEST_CASE("no option goes with procedures, forget, tables or built-in functions") {
  for (const string option : {"option bits", "option strict"}) {
    for (const string statement : {"procedure f() do od", "call f()", "forget x in 0, 1",
                                   "array a[1] := []", "x := any(0, 1)", "x := signed(1, 8)"}) {
      const string width = option == "option bits" ? " 8 " : " ";
      require_refusal(check_program(option + width + statement), "under '" + option + "'");
    }
  }
}

TEST_CASE("runs and proofs agree on calls") {
  for (const string program :
       {"call x, y := swap(1, 2) assert x = 2 & y = 1 "
        "procedure swap(a, b) returns (r, s) do r := b s := a od",
        "t := 1 g := 1 procedure f(a) local (t) do t := a g := a a := 0 od call f(5) "
        "assert t = 1 & g = 5",
        "procedure f() returns (r, s) do r := 1 s := 2 od call x, x := f() assert x = 2",
        "procedure f() returns (r) do r := 1 return r := 2 od call f := f() assert f = 1",
        "procedure f() do end od call f() assert 0", "procedure f() do assert 0 od",
        "procedure f() returns (r) do od call f()",
        "array f[3] := [] procedure f(len) do f[2] := len od call f(7) assert f[2] = 7"}) {
    require_answers({{program, "", kSafe}, {program, kExecution, kSafe}});
  }
}

TEST_CASE("each call has unknowns of its own") {
  const string twice = " od call x := f() call y := f() assert x = y";
  for (const string body :
       {"r := ?", "r := any(0, 1)", "skip", "r := t t := 0", "forget t in 0, 1 r := t",
        "array a[1] r := a[0]", "r := float_compare(any(0, 1), 0, 32)"}) {
    string program = "procedure f() returns (r) local (t) do " + body;
    program += twice;
    require_answers({{program, "", kUnknown}, {program, "(counterexample 0 1)", kUnsafe}});
  }
}

TEST_CASE("a check in a procedure is one check, which must hold in each copy") {
  const string f = "procedure f(a) do assert a > 0 od ";
  CHECK(check_program(f + "call f(1) call f(2)").says("checks: 1;"));
  for (const string calls : {"call f(0) call f(1)", "call f(1) call f(?)"}) {
    const Outcome outcome = check_program(f + calls, "", "--format json");
    CHECK(outcome.status == kUnknown);
    CHECK(outcome.says(listed("assert", 1, 19, "open")));
  }
}

TEST_CASE("a place in a procedure is named with its chain of calls") {
  const string program = R"(
    procedure count(n) returns (i) do i := 0 while i < n do i++ od done: od
    procedure outer(n) returns (r) do call r := count(n) if r > 9 then r := 9 fi od
    call x := outer(3) call y := count(4) assert x + y = 7)";
  const string first =
      "(define-fun loop_1@2@1 ((count.i Int) (count.n Int)) Bool (and (<= count.i 3) (= count.n "
      "3)))";
  const string second =
      "(define-fun loop_1@3 ((count.i Int) (count.n Int) (x Int)) Bool "
      "(and (<= count.i 4) (= count.n 4) (= x 3)))";
  const auto with = [&](const string& name, const string& variable, int value) {
    return fmt::format("{}{}(define-fun {} (({} Int)) Bool (= {} {}))", first, second, name,
                       variable, variable, value);
  };
  require_answers({{program, first + second, kSafe},
                   {program, first, kUnknown},
                   {program, with("after_2", "x", 3), kSafe},
                   {program, with("after_2", "x", 4), kInvalid},
                   {program, with("after_1@2", "outer.r", 3), kSafe},
                   {program, with("join_1@2", "outer.r", 3), kSafe},
                   {program, with("label_done@2@1", "count.i", 3), kSafe},
                   {program, with("label_done@3", "count.i", 3), kInvalid},
                   {program, with("after_2", "count.x", 3), kRefused}});
  for (const string name : {"loop_1", "loop_1@1", "loop_1@2", "loop_1@1@2", "loop_1@03", "loop_1@",
                            "loop_1@3@", "loop_1@0", "loop_1@4294967299", "after_1", "@3"}) {
    CHECK(check_program(program, with(name, "x", 0)).says("the source has no '" + name + "'"));
  }
}

TEST_CASE("a recursive call must meet the invariant of the entry") {
  const string program = R"(
    array a[10] procedure fill(i) do a[i] := 0 if i > 0 then call fill(i - 1) fi a[i] := 1 od
    call fill(9))";
  const auto entry = [](const string& name, int least) {
    return fmt::format(
        "(define-fun {} ((fill.i Int) (a.len Int)) Bool (and (<= {} fill.i 9) (= a.len 10)))", name,
        least);
  };
  require_answers({{program, entry("entry@2", 0), kSafe},
                   {program, entry("entry@2@1", 0), kInvalid},
                   {program, "", kUnknown}});
  CHECK(check_program(program, entry("entry@2", 1)).says("entry@2 fails when called from line 2"));
}

TEST_CASE("a recursive call may change what its callees write, and nothing else") {
  const auto program = [](const string& change, const string& claim) {
    return fmt::format(
        "procedure one() returns (r) do r := 1 od procedure change() do {} od "
        "procedure p(n) returns (r) local (t) do "
        "  r := 1 if n = 0 then call change() return fi "
        "  t := 0 r := 0 assume g = 0 & k = 0 & a[0] = 0 call r := p(n - 1) assert {} "
        "od "
        "array a[1] := [] g := 0 k := 0 call p(1)",
        change, claim);
  };
  const string certificate = "(define-fun entry@3 ((a.len Int)) Bool (= a.len 1))";
  for (const auto& [change, claim] : Rows{{"g := 1", "g = 0"},
                                          {"input g", "g = 0"},
                                          {"forget g in 1, 1", "g = 0"},
                                          {"a[0] := 1", "a[0] = 0"},
                                          {"array a[1] := [1]", "a[0] = 0"},
                                          {"array a[0]", "a[0] * 0 = 0"},
                                          {"skip", "r = 0"}}) {
    require_answers({{program(change, claim), certificate, kUnknown},
                     {program(change, claim), "(counterexample 1)", kUnsafe},
                     {program(change, "t = 0 & k = 0 & n <> 0"), certificate, kSafe}});
  }
  require_answers(
      {{program("call g := one()", "g = 0"), replaced(certificate, "@3", "@4"), kUnknown}});
}

TEST_CASE("in mutual recursion, only the entry that a call goes back to is a cut") {
  const string program = R"(
    procedure even(n) do if n > 0 then call odd(n - 1) fi od
    procedure odd(n) do assert n >= 0 call even(n) od
    call even(?))";
  require_answers({{program, "", kSafe}, {replaced(program, "n >= 0", "n > 0"), "", kUnknown}});
}

TEST_CASE("each activation in a run has its own scalars") {
  const string gcd = R"(
    procedure gcd(a, b) returns (r) local (t) do
      t := a if b = 0 then r := a return fi call r := gcd(b, a mod b) assert t = a
    od
    call x := gcd(1071, 462) assert x = 21)";
  const string forgotten = R"(
    procedure f(n) local (t) do
      if n = 1 then forget t in 5, 5 call f(0) fi assert t <> 6
    od
    call f(1))";
  const string deep = "procedure f(n) do if n > 1 then call f(n - 1) fi od call f";
  require_answers({{gcd, kExecution, kSafe},
                   {forgotten, "(counterexample 6)", kUnsafe},
                   {forgotten, "(counterexample 0 6)", kInvalid},
                   {deep + "(1000000)", kExecution, kSafe},
                   {deep + "(1000001)", kExecution, kUnknown}});
}

TEST_CASE("calls that expand too far are UNKNOWN for invariants, but can be run") {
  string program = "procedure p40() do assert 1 od call p0()";
  for (int k = 0; k < 40; ++k) {
    program += fmt::format(" procedure p{}() do call p{}() end call p{}() od", k, k + 1, k + 1);
  }
  CHECK(check_program(program).says("past the limit of 2000000 statements"));
  require_answers({{program, kExecution, kSafe}});
}

TEST_CASE("a forgotten scalar takes an input in its range at its next read") {
  const string program = "x := 9 forget x in -2, 3 y := ? assert x <> y + 1";
  require_answers({{program, "(counterexample 2 3)", kUnsafe},
                   {program, "(counterexample 3 4)", kInvalid},
                   {"forget x in 0, 1 x := 7 assert x = 7", kExecution, kSafe},
                   {"x := 9 forget x in -2, 3 assert -2 <= x & x <= 3 & x = x", "", kSafe},
                   {"x := 0 forget x in -2, 3 assert x < 3", "", kUnknown}});
}

TEST_CASE("a table holds its literals and then zeros") {
  const string big = "-170141183460469231731687303715884105728";
  const string program = fmt::format(
      "array a[4611686018427387904] := [5, {0}, {0}0] a[4000000000] := 1 "
      "assert a[0] = 5 & a[1] = {0} & a[2] = {0}0 & a[3] = 0 & a[4611686018427387903] = 0 "
      "assert a[4000000000] = 1",
      big);
  require_answers({{program, "", kSafe},
                   {program, kExecution, kSafe},
                   {"array a[9] := [1, 2] assert a[any(0, 8)] <= 2", "", kSafe},
                   {"array a[9] := [1, 2] assert a[any(0, 8)] > 0", "", kUnknown},
                   {"array a[1] := [1, 2]", "", kUnknown},
                   {"array a[1] := [1, 2]", "(counterexample)", kUnsafe},
                   {"array a[1] := [] array a[1] assert a[0] = 0", "(counterexample 1)", kUnsafe}});
}

TEST_CASE("a table of 65,536 literals is read at an unknown index") {
  string program = "array a[65536] := [0";
  for (int k = 1; k < 65536; ++k) program += fmt::format(",{}", k * 31 % 251);
  program += "] assert a[any(0, 65535)] < 251";
  require_answers({{program, "", kSafe}, {program, "(exhaustion)", kSafe}});
}

}  // namespace
}  // namespace polycert::test
