// The built-in functions of .w, in runs and in proofs, judged by native arithmetic.
#include <bit>
#include <cfloat>
#include <cmath>
#include <cstring>
#include <random>

#include "tests/checker/certcheck.hpp"

namespace polycert::test {
namespace {

using std::string;
using Rows = std::vector<std::pair<string, string>>;
using Wide = __int128;
using Bits = unsigned __int128;

void require_safe(const string& program, const string& certificate) {
  const Outcome outcome = check_program(program, certificate);
  INFO(outcome.out << outcome.err << program.substr(0, 3000));
  CHECK(outcome.status == kSafe);
}

string power(int exponent) { return fmt::format("shift_left(1, {}, 256)", exponent); }

// Of any length up to 64 bits.
int64_t some_integer(std::mt19937_64& random) {
  const auto bits = static_cast<int64_t>(random());
  return bits >> random() % 64;
}

// Each function of the operands `a` and `b`, as they are spelled, and its value.
Rows integer_functions(int64_t a, int64_t b, int width, const string& operands) {
  const Wide mask = (Wide{1} << width) - 1;
  const int distance = static_cast<int>((b % width + width) % width);
  const Wide sign = Wide{1} << (width - 1);
  const string first = operands.substr(0, operands.find(','));
  Rows rows;
  const auto add = [&](const string& name, const string& arguments, Wide value) {
    rows.emplace_back(fmt::format("{}({}, {})", name, arguments, width), fmt::format("{}", value));
  };
  add("unsigned", first, a & mask);
  add("signed", first, ((a & mask) ^ sign) - sign);
  add("bit_and", operands, a & b & mask);
  add("bit_or", operands, (a | b) & mask);
  add("bit_xor", operands, (a ^ b) & mask);
  add("shift_left", operands, a * (Wide{1} << distance));
  add("shift_right", operands, a >> distance);
  return rows;
}

string as_assertions(const Rows& rows) {
  string text;
  for (const auto& [call, value] : rows) text += fmt::format("assert {} = {}\n", call, value);
  return text;
}

TEST_CASE("functions on integers have their native values in runs") {
  std::mt19937_64 random(1);
  string program;
  for (int round = 0; round < 1000; ++round) {
    const int64_t a = some_integer(random);
    const int64_t b = some_integer(random);
    program += as_assertions(integer_functions(a, b, 1 + round % 64, fmt::format("{}, {}", a, b)));
  }
  require_safe(program, "(execution)");
}

// The solver knows an operand from an assumption, so nothing is worked out before it is asked.
TEST_CASE("functions on integers have their native values in proofs, and no others") {
  std::mt19937_64 random(2);
  for (const int width : {1, 2, 5, 8, 33}) {
    const int64_t a = some_integer(random);
    const int64_t b = some_integer(random);
    for (const string& operands :
         {string("a, b"), fmt::format("a, {}", b), fmt::format("{}, b", a)}) {
      const string program = fmt::format("assume a = {} & b = {}\n", a, b) +
                             as_assertions(integer_functions(a, b, width, operands));
      require_safe(program, "");
      // A false axiom would make the last check unreachable.
      CHECK(check_program(program + "assert a = b + 1000").says("checks left open: 1"));
    }
  }
}

TEST_CASE("the axioms of bit operations exclude no value") {
  string program;
  int checks = 0;
  for (int a = -4; a < 8; ++a) {
    for (const int b : {0, 2, 5, 7}) {
      for (const auto& [call, value] : integer_functions(a, b, 3, "a, b")) {
        program += fmt::format("if ? then assume a = {} & b = {} assert {} <> {} end fi\n", a, b,
                               call, value);
        ++checks;
      }
    }
  }
  CHECK(check_program(program).says(fmt::format("checks left open: {}", checks)));
}

TEST_CASE("functions on integers are exact past 128 bits") {
  const string ones = "340282366920938463463374607431768211455";
  const string program = as_assertions({{"unsigned(-1, 128)", ones},
                                        {"UNSIGNED(-1, 256)", ones + " * (" + ones + " + 2)"},
                                        {"signed(" + ones + ", 128)", "-1"},
                                        {"signed(" + power(255) + ", 256)", "-" + power(255)},
                                        {"unsigned(-" + power(200) + " - 3, 8)", "253"},
                                        {"bit_xor(-1, 0, 128)", ones},
                                        {"bit_and(-1, " + power(127) + ", 128)", power(127)},
                                        {"bit_or(" + power(128) + ", 1, 128)", "1"},
                                        {"shift_left(1, -128, 256)", ones + " + 1"},
                                        {"shift_right(-1, 200, 256)", "-1"},
                                        {"shift_right(-" + power(130) + " - 1, 129, 256)", "-3"}});
  require_safe(program, "(execution)");
  require_safe(program, "");
}

TEST_CASE("a proof has the bounds of bit operations without their bits") {
  string program = "array t[256] := [] assume 0 <= n & n < 256 crc := any(0, 4294967295)\n";
  for (int round = 0; round < 40; ++round) {
    program +=
        "crc := bit_xor(shift_right(crc, 1, 32), bit_and(?, 3988292384, 32), 32)\n"
        "crc := bit_or(crc, shift_right(crc, ?, 32), 32)\n"
        "assert 0 <= crc & crc <= 4294967295 print t[bit_and(crc, n, 32)]\n";
  }
  require_safe(program, "");
}

TEST_CASE("a proof has the bits where bounds are not enough") {
  require_safe("x := any(0, 255) y := any(0, 255) assert bit_xor(x, y, 32) <= 255", "");
  require_safe("x := any(0, 7) y := any(0, 7) assert bit_xor(bit_xor(x, y, 3), y, 3) = x", "");
  require_safe("assert bit_and(x, 21, 32) <> 2 assert shift_left(1, k, 32) <> 3", "");
}

TEST_CASE("cvc5 confirms the exported obligations of bit operations, tables and calls") {
  if (!has_program("cvc5")) return;
  const Scratch scratch;
  scratch.write("p.w",
                "procedure f(a, b) returns (r) do r := bit_xor(a, b, 4) od array t[16] := [3, -1] "
                "call x := f(?, ?) assert t[x] <= 3 assert shift_left(x, ?, 4) <= 120 "
                "assert float_compare(x, x, 64) < 4 assert bit_and(x, 5, 4) <> 2 assert x <> 7");
  CHECK(scratch.run("certcheck p.w /dev/null --timeout inf --export-smt2 out").status == kUnknown);
  CHECK(scratch.run("for file in out/*; do cvc5 $file; done").out ==
        repeated("unsat\n", 6) + "sat\n");
}

template <typename Float>
constexpr int kFormat = std::is_same_v<Float, long double> ? 80 : 8 * sizeof(Float);

template <typename Float>
string pattern(Float value) {
  Bits bits = 0;
  std::memcpy(&bits, &value, kFormat<Float> / 8);
  return fmt::format("{}", bits);
}

template <typename Float>
string result(Float value) {
  if (!std::isnan(value)) return pattern(value);
  if (kFormat<Float> == 80) return fmt::format("{}", Bits{0x7FFFC} << 60);
  return kFormat<Float> == 32 ? "2143289344" : "9221120237041090560";
}

template <typename Float>
Float some_float(std::mt19937_64& random) {
  using Limits = std::numeric_limits<Float>;
  const Float special[] = {
      0, 1, Limits::infinity(), Limits::quiet_NaN(), Limits::max(), Limits::denorm_min()};
  const auto digits = static_cast<Float>(random());
  const Float magnitude = random() % 3 == 0
                              ? special[random() % std::size(special)]
                              : std::ldexp(digits, static_cast<int>(random() % 120) - 100);
  return random() % 2 == 0 ? magnitude : -magnitude;
}

template <typename Float>
string floating_assertions(std::mt19937_64& random) {
  const auto x = some_float<Float>(random);
  const auto y = some_float<Float>(random);
  const int64_t n = some_integer(random);
  const string one = fmt::format("({}, {}", pattern(x), kFormat<Float>);
  const string two = fmt::format("({}, {}, {})", pattern(x), pattern(y), kFormat<Float>);
  const int order = std::isunordered(x, y) ? 3 : 1 + (x > y) - (x < y);
  const bool is_huge = !std::isfinite(x) || std::fabs(x) >= 0x1p128L;
  const string whole = fmt::format("{:.0f}", std::trunc(static_cast<long double>(x)));
  return as_assertions(
      {{"float_add" + two, result(x + y)},
       {"float_subtract" + two, result(x - y)},
       {"float_multiply" + two, result(x * y)},
       {"float_divide" + two, result(x / y)},
       {"float_remainder" + two, result(std::fmod(x, y))},
       {"float_compare" + two, std::to_string(order)},
       {"float_sqrt" + one + ")", result(std::sqrt(x))},
       {"float_to_integer" + one + ")", is_huge ? power(128) : whole},
       {"float_resize" + one + ", 32)", result(static_cast<float>(x))},
       {"float_resize" + one + ", 64)", result(static_cast<double>(x))},
       {fmt::format("float_from_integer({}, {})", n, kFormat<Float>), result<Float>(n)}});
}

TEMPLATE_TEST_CASE("functions on floating point have their native values in runs", "", float,
                   double, long double) {
  if (kFormat<TestType> == 80 && LDBL_MANT_DIG != 64) return skip("long double is not the x87's");
  std::mt19937_64 random(3);
  string program;
  for (int round = 0; round < 400; ++round) program += floating_assertions<TestType>(random);
  require_safe(program, "(execution)");
}

TEST_CASE("an integer of any size is rounded once, to even") {
  const string tie = power(200) + " + " + power(147);
  require_safe(as_assertions(
                   {{"float_from_integer(" + tie + ", 64)", pattern(0x1p200)},
                    {"float_from_integer(" + tie + " + 1, 64)", pattern(0x1.0000000000001p200)},
                    {"float_from_integer(-1 - (" + tie + "), 64)", pattern(-0x1.0000000000001p200)},
                    {"float_from_integer(" + power(128) + " - 1, 32)", pattern(HUGE_VALF)},
                    {"float_from_integer(" + power(127) + ", 32)", pattern(0x1p127F)},
                    {"float_from_integer(1152921573326323713, 32)", pattern(0x1.000002p60F)},
                    {"float_to_integer(" + pattern(-0x1.8p127) + ", 64)", "-3 * " + power(126)},
                    {"float_to_integer(" + pattern(-0x1p128) + ", 64)", power(128)},
                    {"float_add(-1, 0, 32)", "2143289344"}}),
               "(execution)");
}

TEST_CASE("a proof knows only the range of a result on floating point") {
  for (const auto& [call, range] :
       Rows{{"float_add(1, 1, 32)", "0 <= x & x < " + power(32)},
            {"float_resize(y, 32, 80)", "0 <= x & x < " + power(80)},
            {"float_compare(y, y, 64)", "0 <= x & x < 4"},
            {"float_to_integer(y, 32)", "-" + power(128) + " <= x & x < 1 + " + power(128)},
            {"any(-3, 5)", "-3 <= x & x < 6"}}) {
    const string program = fmt::format("x := {} assert {}", call, range);
    require_safe(program, "");
    CHECK(check_program(replaced(program, "<= x", "< x")).status == kUnknown);
    CHECK(check_program(replaced(program, "x < ", "x + 1 < ")).status == kUnknown);
  }
}

TEST_CASE("a wrong use of a built-in function is refused at its position") {
  for (const auto& [expression, message] :
       Rows{{"f(1)", "1:7: error: there is no built-in function 'f'"},
            {"any(2, 1)", "1:11: error: this range is empty"},
            {"any(x, 1)", "1:11: error: expected a number"},
            {"any(0, 1 + 1)", "1:16: error: expected ')'"},
            {"signed(1)", "1:15: error: expected ','"},
            {"signed(1, 0)", "1:17: error: the width must be from 1 to 256"},
            {"signed(1, 257)", "1:17: error: the width must be from 1 to 256"},
            {"signed(1, w)", "1:17: error: expected a number"},
            {"bit_or(1, 1, 129)", "1:20: error: the width must be from 1 to 128"},
            {"float_sqrt(1, 16)", "1:21: error: the format must be 32, 64 or 80"},
            {"float_resize(1, 32, 128)", "1:27: error: the format must be 32, 64 or 80"},
            {repeated("signed(", 3000), "the nesting is past the limit"}}) {
    require_refusal(check_program("print " + expression), message);
  }
}

}  // namespace
}  // namespace polycert::test
