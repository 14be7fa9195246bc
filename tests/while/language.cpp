// The language, rule by rule: what is refused, what a run does, and where the checks are.
#include <catch2/catch.hpp>

#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/frontend/while/parser.hpp"

using namespace polycert;

namespace {

using Case = std::pair<std::string, std::string>;

std::string text_of(Position at) {
  return std::to_string(at.line) + ":" + std::to_string(at.column);
}
std::string text_of(const Check& check) { return name_of(check.kind) + ("@" + text_of(check.at)); }

// What a run on the inputs 1, 2, 3… prints, then how it ends unless it finishes.
std::string trace_of(const std::string& text) {
  const w::Program program = w::parse(decode_source(text));
  std::string trace;
  const auto add = [&](const std::string& word) { trace += (trace.empty() ? "" : " ") + word; };
  int last = 0;
  const w::RunResult result =
      w::run(program,
             {.input = [&](const w::InputRequest&) { return Integer(++last); },
              .print = [&](const Integer& value) { add(value.str()); }},
             1000);
  if (result.end == w::RunResult::End::failed) {
    add(text_of(result.failed));
    const std::vector<Check> checks = w::lower(program).checks;
    CHECK(std::ranges::count(checks, result.failed) == 1);
  } else if (result.end != w::RunResult::End::finished) {
    add("stopped");
  }
  return trace;
}

std::string refusal_of(const std::string& text) {
  try {
    w::parse(decode_source(text));
  } catch (const InputError& error) {
    return text_of(error.at) + ": " + error.what();
  }
  return "accepted";
}

void check_traces(const std::vector<Case>& cases) {
  for (const auto& [text, trace] : cases) {
    CAPTURE(text);
    CHECK(trace_of(text) == trace);
  }
}

}  // namespace

TEST_CASE("operators bind and group as the table says") {
  check_traces({
      {"print 1 + 2 * 3  print 10 - 3 - 2  print 24 / 4 / 2  print 7 mod 4 * 2", "7 5 3 6"},
      {"print 5--3  print 5++3  print - - 2  print -2 * -3  print !0 + 1", "8 8 2 6 2"},
      {"print not 1 = 2  print !1 = 2  print not 0 & 0  print 1 & not 0", "1 0 0 1"},
      {"print 1 | 1 & 0  print 1 || 0 && 0  print 1 nand 1 nand 0  print 2 & 4", "1 1 1 1"},
      {"print (1 < 2) < 2  print (3 > 2) + true + false  print 1 + 1 = 2", "1 2 1"},
      {"print 7 / 2  print -7 / 2  print 7 / -2  print -7 % 2  print 7 mod -2", "3 -3 -3 -1 1"},
      {"print 1 == 1  print 1 != 1  print 1 ≤ 1  print 1 ≥ 2  print 1 ≠ 2", "1 0 1 0 1"},
      {"print 2×−3  print ¬ 0 ∧ 1  print 0 ∨ 0  print 1 AND 1  print 0 Or 1", "-6 1 0 1 1"},
      {"print 99999999999999999999 * 10 + 007", "999999999999999999997"},
      {"x := 1 -1 print x  x+ + print x  x - - print x", "0 1 0"},
  });
}

TEST_CASE("inputs are taken in the order of evaluation") {
  check_traces({
      {"print ? - ?  input x  print x  print y + y  print y", "-1 3 8 4"},
      {"x := 0 & ?  print ?  x := 0 && ?  print ?  x := 1 || ?  print ?", "2 3 4"},
      {"array a[5]  a[?] := ?  print a[1]  print a[0]  print a[0]", "2 3 3"},
      {"array a[1]  a[0] := 9  array a[1]  print a[0]", "1"},
      {"x := 5  X := 6  print x  é_1 := 7  print é_1  bits := 8  print bits", "5 7 8"},
  });
}

TEST_CASE("control goes where the statements say") {
  check_traces({
      {";; x := 0;; while x < 2 do print x; x++; od; if 0 then else print 9 fi;", "0 1 9"},
      {"while 1 do while 1 do break od print 1 break od print 2", "1 2"},
      {"print 1 end print 2", "1"},
      {"x := 0 10: x++ if x < 3 goto 10 print x goto out print 0 out:", "3"},
      {"goto 01  1: print 1  01: print 2", "2"},
      {"x := 5 goto in while x < 7 do print 0 in: x++ od print x", "0 7"},
      {"print 1 assume 0 print 2", "1 stopped"},
      {"option strict; { 0 } print 1", "stopped"},
      {"skip { 0 }", "assert@1:6"},
      {"# a\r// b\r\n/* c\n*/ assert 0", "assert@4:4"},
      {"x := 2print x", "2"},
  });
}

TEST_CASE("a check is known by its kind and its token") {
  check_traces({
      {"é := 1 / 0", "division@1:8"},
      {"print 0 && 1 / 0  print 0 & 1 mod 0", "0 division@1:31"},
      {"print a[0]", "bounds@1:7"},
      {"array a[-1]", "bounds@1:7"},
      {"array a[2] a[2] := 1 / 0", "division@1:22"},
      {"array a[2] a[-1] := 0", "bounds@1:12"},
      {"option bits 8 print -128 print - 128 print 128", "-128 -128 overflow@1:44"},
      {"option bits 8 print -(128)", "overflow@1:23"},
      {"option bits 8 print -129", "overflow@1:21"},
      {"option bits 8 x := -128 print x mod -1 print x / -1", "0 overflow@1:48"},
      {"option bits 8 x := -128 print -x", "overflow@1:31"},
      {"option bits 8 x := 127 x++", "overflow@1:25"},
      {"option bits 2 print ? print ?", "1 stopped"},
      {"option strict print x", "uninitialized@1:21"},
      {"option strict x++", "uninitialized@1:15"},
      {"OPTION STRICT array a[1] print a[0] print -1 / 2", "1 division@1:46"},
      {"option strict print 1 mod -2", "division@1:23"},
  });
}

TEST_CASE("bad text is refused with its place and its cause") {
  for (const auto& [text, refusal] : std::vector<Case>{
           {"x = 1", "1:3: '=' compares; to assign, write ':='"},
           {"x := \n\n", "1:5: expected an expression, found the end of the text"},
           {"x := (1", "1:8: expected ')'"},
           {"x += 1", "1:3: expected ':=', '++' or '--'"},
           {"int x := 0", "1:5: expected ':=' after 'int', found 'x'"},
           {"end := 3", "1:1: 'end' is a reserved word"},
           {"assert 1 < 2 < 3", "1:14: comparisons do not chain"},
           {"assert 1 = not 0", "1:12: 'not' needs parentheses"},
           {"while (x) { }", "1:11: expected 'do', found '{'"},
           {"while x do\nskip fi", "2:6: expected 'od' to close the 'while' of line 1"},
           {"if x then else else fi", "1:16: expected 'fi'"},
           {"if x skip", "1:6: expected 'then' or 'goto'"},
           {"od", "1:1: expected a statement"},
           {"if x then break fi", "1:11: 'break' outside a loop"},
           {"a := 1 a[0] := 1", "1:8: 'a' is used as both"},
           {"l: l:", "1:4: label 'l' is defined twice"},
           {"1: goto 01", "1:9: label '01' is never defined"},
           {"option fast", "1:8: expected the option 'bits' or 'strict'"},
           {"option strict option strict", "1:22: option 'strict' is repeated"},
           {"option bits 1", "1:13: expected a number of bits from 2 to 128"},
           {"option bits 129", "1:13: expected a number of bits"},
           {"skip option strict", "1:6: options come before statements"},
           {"skip /* a", "1:6: this comment has no closing"},
           {"x := 1.5", "1:7: unexpected character '.'"},
           {"x := \xE9", "1:6: byte 0xE9 is not UTF-8"},
           {"x := n – 1", "1:8: '–' is read as a name, since U+2013 counts as a letter; write '-'"},
           {"assume (x ⩽ 1)", "1:11: '⩽' is read as a name"},
           {"x ← 1", "1:3: '←' is read as a name"}}) {
    CAPTURE(text);
    CHECK_THAT(refusal_of(text), Catch::StartsWith(refusal));
  }
}

TEST_CASE("loops and labels that are jumped back to are cut, with the variables live there") {
  const Graph graph =
      w::lower(w::parse("option strict; dead := 0; i := 0; array a[3]; goto ahead; ahead:\n"
                        "while i < 3 do a[i] := 0; i++ od; back : if ? goto back"));
  std::string cuts;
  for (const Cut& cut : graph.cuts) {
    cuts += cut.name + ":";
    for (const Var var : cut.live) {
      if (graph.variables[var].sort != Sort::array) cuts += " " + graph.variables[var].name;
    }
    cuts += ";";
  }
  CHECK(cuts == "loop_1: i i.set a.len;label_back:;");
}
