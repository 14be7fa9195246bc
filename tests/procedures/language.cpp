// Procedures, tables, `forget` and the built-in functions: what a run does, and what is refused.
#include <catch2/catch.hpp>

#include "analyzer/frontend/while/floating.hpp"
#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/transforms/expansion.hpp"
#include "tests/support/inputs.hpp"

using namespace polycert;

namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

// What a run on the inputs 1, 2, 3… prints, then how it ends unless it finishes.
std::string trace_of(const std::string& text) {
  std::string trace;
  const auto add = [&](const std::string& word) { trace += (trace.empty() ? "" : " ") + word; };
  int last = 0;
  const w::RunResult result =
      w::run(w::parse(text),
             {.input = [&](const w::InputRequest&) { return Integer(++last); },
              .print = [&](const Integer& value) { add(value.str()); }},
             2'000'000);
  constexpr std::array ends{"", "quiet", "failed", "no input", "too long", "too large"};
  if (result.end != w::RunResult::End::finished) add(ends[static_cast<int>(result.end)]);
  return trace;
}

void check_traces(const Cases& cases) {
  for (const auto& [text, trace] : cases) {
    CAPTURE(text);
    CHECK(trace_of(text) == trace);
  }
}

std::string refusal_of(const std::string& text) {
  try {
    w::parse(text);
  } catch (const InputError& error) {
    return std::to_string(error.at.column) + ": " + error.what();
  }
  return "accepted";
}

std::string cuts_of(const std::string& text) {
  std::string names;
  for (const Cut& cut : w::lower(*expand_calls(w::parse(text), SIZE_MAX)).cuts) {
    names += (names.empty() ? "" : " ") + cut.name;
  }
  return names;
}

}  // namespace

TEST_CASE("the functions on integers") {
  check_traces({
      {"print any(0, 1) print ANY(-5, 2) print any(0, 2) print 9", "1 2 quiet"},
      {"print unsigned(-1, 8) print signed(128, 8) print signed(-129, 8) print signed(1, 1)",
       "255 -128 127 -1"},
      {"print bit_and(-1, 300, 8) print bit_or(5, 10, 3) print bit_xor(-1, 1, 4)", "44 7 14"},
      {"print bit_xor(-1, 0, 128)", "340282366920938463463374607431768211455"},
      {"print shift_left(3, 9, 8) print shift_left(-3, -1, 8) print shift_right(-7, 1, 8)",
       "6 -384 -4"},
      {"print shift_left(?, ?, 8)", "4"},
  });
}

TEST_CASE("floating point works on bit patterns") {
  check_traces({
      {"print float_add(1036831949, 1045220557, 32)", "1050253722"},  // 0.1 + 0.2
      {"print float_divide(0, 0, 32) print float_sqrt(3212836864, 32)", "2143289344 2143289344"},
      {"print float_subtract(0, 1065353216, 32) print float_multiply(-1, 0, 32)",
       "3212836864 2143289344"},
      {"print float_remainder(3235905536, 1082130432, 32)", "3225419776"},  // fmod(-7, 4)
      {"print float_compare(0, 2147483648, 32) print float_compare(0, 1, 32)", "1 0"},
      {"print float_compare(2, 1, 64) print float_compare(-1, 1, 64)", "2 3"},
      {"print float_resize(1065353216, 32, 64)", "4607182418800017408"},
      {"print float_to_integer(3217031168, 32)", "-1"},  // -1.5
      {"print float_to_integer(4286578688, 32) = shift_left(1, 128, 256)", "1"},
      {"print float_from_integer(16777217, 32) print float_from_integer(16777219, 32)",
       "1266679808 1266679810"},
      // Just above a tie, by a bit that lies far below the others.
      {"x := shift_left(16777217, 100, 256) print float_from_integer(x + 1, 32) - "
       "float_from_integer(x, 32)",
       "1"},
      {"print float_from_integer(-shift_left(1, 200, 256), 32)", "4286578688"},
  });
  if (!w::has_format(80)) return test::skip("this machine has no 80-bit format");
  check_traces({{"print float_from_integer(1, 80)", "302222231531620438900736"},
                {"print float_to_integer(float_from_integer(18446744073709551615, 80), 80)",
                 "18446744073709551615"}});
}

TEST_CASE("forget and tables") {
  check_traces({
      {"x := 7 forget x in 0, 5 print ? print x print x", "1 2 2"},
      {"forget x in 5, 6 x := 7 print x forget x in 5, 6 print x", "7 quiet"},
      {"array a[4] := [7, -8] print a[0] print a[1] print a[3] print ? print a[4]",
       "7 -8 0 1 failed"},
      {"array a[1] := [1, 2]", "failed"},
      {"array a[4611686018427387904] := [] print a[99999999999] array a[1] print a[0]", "0 1"},
      {"array a[65537] := [" + test::repeated("1, ", 65'535) + "2] print a[65535]", "2"},
  });
}

TEST_CASE("procedures") {
  check_traces({
      {"x := 5 call a, b := f(1, 2) print a print b print x "
       "procedure f(x, y) returns (r, s) do r := y s := x x := 0 od",
       "2 1 5"},
      {"procedure f() returns (r, s) do s := 9 od call f() call a, b := f() print a print b",
       "1 9"},
      {"procedure f() local (t) do print t t := 0 od call f() call f()", "1 2"},
      {"procedure f(n) returns (r) do r := 1 if n = 0 then return fi call r := f(n - 1) r := r * n "
       "od "
       "call x := f(5) print x",
       "120"},
      {"procedure f(a, b) do print a if a < b then call f(b, a) fi print b od call f(?, ?)",
       "1 2 1 2"},
      {"procedure f() returns () local () do end od call f() print 1", ""},
      {"procedure f() do f := 3 od call f() print f", "3"},
      {"procedure f() do call f() od call f()", "too large"},
  });
}

TEST_CASE("the new words stay free as names") {
  check_traces({
      {"call := 1 return := 2 forget := 3 procedure := 4 any := 5 in := 6 return++ "
       "print call + return + forget + procedure + any + in",
       "22"},
      {"goto return print 1 return: call: print 2", "2"},
      {"array return[1] return[0] := 4 print return[0]", "4"},
  });
}

TEST_CASE("bad uses of the new forms are refused at their place") {
  for (const auto& [text, refusal] : Cases{
           {"x := f(1)", "6: there is no function 'f'"},
           {"x := unsigned(1, 257)", "18: expected a width from 1 to 256"},
           {"x := bit_or(1, 2, 129)", "19: expected a width from 1 to 128"},
           {"x := signed(1, y)", "16: expected a width"},
           {"x := float_sqrt(1, 16)", "20: expected the format 32, 64 or 80"},
           {"x := any(2, 1)", "10: this range is empty"},
           {"forget x 1, 2", "10: expected 'in'"},
           {"array a[2] forget a in 1, 2", "19: 'a' is used as both"},
           {"array a[2] := [1, x]", "19: expected a number"},
           {"option bits 8 x := any(0, 1)", "20: 'any' cannot be used under 'option bits'"},
           {"option strict call f()", "15: 'call' cannot be used under 'option strict'"},
           {"option strict array a[1] := []", "26: a table cannot be used"},
           {"return", "1: 'return' outside a procedure"},
           {"call f()", "6: procedure 'f' is never defined"},
           {"procedure f() do od procedure f() do od", "31: procedure 'f' is defined twice"},
           {"procedure f(a) do od call f()", "27: procedure 'f' takes 1 argument, not 0"},
           {"procedure f() do od call x := f()", "31: procedure 'f' has 0 results, not 1"},
           {"procedure f(a) local (a) do od", "23: 'a' is repeated"},
           {"procedure f(a) do a[0] := 1 od", "19: 'a' is a local"},
           {"if 1 then procedure f() do od fi", "11: a procedure is defined only at the top level"},
           {"procedure f() do goto L od L:", "23: a goto cannot cross"},
           {"procedure f() do L: od goto L", "29: a goto cannot cross"},
           {"procedure f() do break od", "18: 'break' outside a loop"},
           {"procedure f() do fi", "18: expected 'od' to close the procedure"}}) {
    CAPTURE(text);
    CHECK_THAT(refusal_of(text), Catch::StartsWith(refusal));
  }
}

TEST_CASE("a cut is named with the calls that lead to it") {
  CHECK(cuts_of("procedure f() do while ? do od L: if ? goto L od procedure g() do call f() od "
                "call g() call f()") == "loop_1@2@1 label_L@2@1 loop_1@3 label_L@3");
  CHECK(cuts_of("procedure f() do call g() od procedure g() do call f() od call f()") == "entry@3");
  CHECK(cuts_of("procedure f() do " + test::repeated("x++ ", 700) + "od call f() skip") ==
        "after_1");
  std::string jumps;
  for (int i = 1; i <= 16; ++i)
    jumps += test::replaced("if ? goto L# x++ L#: ", "#", std::to_string(i));
  CHECK(cuts_of("procedure f() do " + jumps + "od call f()") == "label_L16@1");
}
