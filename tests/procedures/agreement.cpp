// The machine, the expansion and the terms of the built-in functions, against the interpreter.
#include <catch2/catch.hpp>

#include "analyzer/audit/test_program.hpp"
#include "analyzer/frontend/while/function_terms.hpp"
#include "analyzer/frontend/while/functions.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/frontend/while/machine.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/ir/evaluate.hpp"
#include "analyzer/numeric/dice.hpp"
#include "analyzer/transforms/expansion.hpp"
#include "tests/procedures/generator.hpp"

using namespace polycert;

namespace {

using End = w::RunResult::End;

constexpr std::uint64_t step_limit = 3'000;

// Seeded inputs, and a record of who asked for each.
class Inputs {
 public:
  explicit Inputs(const w::Program& program, std::uint64_t seed) : program_(program), dice_(seed) {}

  w::InputSource source() {
    return [this](const w::InputRequest& request) {
      const Position at = program_.terms[request.site].at;
      requests += std::to_string(at.line) + ":" + std::to_string(at.column) + "[" +
                  request.index.str() + "] ";
      details +=
          std::to_string(request.statement) + "," + std::to_string(request.unwritten_by) + " ";
      const Integer value = Integer(dice_.below(9)) - 3;
      return dice_.below(50) == 0 ? value : request.clamped(value);
    };
  }

  std::string requests;
  std::string details;

 private:
  const w::Program& program_;
  Dice dice_;
};

std::string text_of(const w::Memory& memory) {
  std::string text;
  for (const auto& scalar : memory.scalars) text += (scalar ? scalar->str() : "-") + " ";
  for (const w::Memory::Frame& frame : memory.frames) {
    text += "call " + std::to_string(frame.call) + ": ";
    for (const auto& scalar : frame.scalars) text += (scalar ? scalar->str() : "-") + " ";
  }
  return text;
}

void check_same_end(const w::RunResult& a, const w::RunResult& b) {
  CHECK(a.end == b.end);
  CHECK((a.failed == b.failed));
  CHECK((a.inputs == b.inputs));
}

// The machine runs to the end, and then again to a point at which the interpreter takes over.
void check_machine(const std::string& text, std::uint64_t seed, std::uint64_t limit = step_limit) {
  CAPTURE(text, seed);
  const w::Program program = w::parse(text);
  w::Machine machine(program);
  std::string last_memory;
  const auto remember = [&](w::StatementId next, const w::Memory& memory) {
    if (next == program.statements.size()) last_memory = text_of(memory);
  };
  Inputs slow_inputs(program, seed);
  const w::RunResult slow = w::run(program, {slow_inputs.source(), remember}, limit);
  if (slow.end == End::too_long) return;
  const std::string slow_memory = std::exchange(last_memory, "");
  for (const std::uint64_t pause : {UINT64_MAX, slow.steps / 3}) {
    Inputs inputs(program, seed);
    w::RunResult quick = machine.run(inputs.source(), pause);
    if (quick.end == End::too_long) {
      quick = w::resume(program, machine.snapshot(quick), {inputs.source(), remember}, limit);
      CHECK(last_memory == slow_memory);
    }
    check_same_end(quick, slow);
    CHECK(quick.steps == slow.steps);
    CHECK(quick.shown_steps == slow.shown_steps);
    CHECK(inputs.requests == slow_inputs.requests);
    CHECK(inputs.details == slow_inputs.details);
  }
}

// The last values become the indices of inputs, which a run reports.
std::string with_values_shown(const std::string& text) {
  return "array seen[" + Integer::power_of_two(300).str() + "]\n" + text +
         "print seen[unsigned(x, 256)] + seen[unsigned(y, 256)] + seen[unsigned(z, 256)]\n";
}

}  // namespace

TEST_CASE("the machine agrees with the interpreter on random programs") {
  for (std::uint64_t seed = 0; seed < 1'500; ++seed) {
    const test::Style style{.has_recursion = seed % 3 == 0, .has_large_numbers = seed % 2 == 0};
    check_machine(with_values_shown(test::random_program(seed, style)), seed);
  }
}

TEST_CASE("the machine agrees with the interpreter under the options") {
  const std::string option = GENERATE("", "option strict ", "option bits 4 ", "option bits 128 ");
  for (const char* text :
       {"x := y / z", "input x input y z := x mod y z := x / y", "x := 7 x++ x := -x",
        "x := -8 x := -x", "x := 8", "input x while true do x := x * x + 2 od", "x := -8 / -1",
        "array a[?] a[?] := a[?] + u", "x := -7 - 1 assert x < 0"}) {
    for (std::uint64_t seed = 0; seed < 20; ++seed) check_machine(option + text, seed);
  }
}

TEST_CASE("the machine keeps the large numbers that are still in use") {
  check_machine(R"(
    procedure f(n, big) returns (r) local (i) do
      i := 0
      while i < 2000 do r := big * i + 1; a[i mod 50] := r; i++ od
      if n > 0 then call r := f(n - 1, big + r) fi
      r := r + big
    od
    array a[60] := [1000000000000000000000000000000000000000000000000]
    a[55] := a[0] * 3
    call x := f(8, a[0])
    array seen[shift_left(1, 255, 256)]
    print seen[unsigned(x, 250)] + seen[unsigned(a[55] + a[7], 250)])",
                0, 1'000'000);
}

TEST_CASE("an expansion without recursion has the runs of its source") {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const std::string text = with_values_shown(test::random_program(seed, {}));
    CAPTURE(text);
    const w::Program source = w::parse(text);
    const w::Program expansion = *expand_calls(source, SIZE_MAX);
    Inputs source_inputs(source, seed);
    Inputs inputs(expansion, seed);
    const w::RunResult expected = w::run(source, {source_inputs.source()}, UINT64_MAX);
    check_same_end(w::run(expansion, {inputs.source()}, UINT64_MAX), expected);
    CHECK(inputs.requests == source_inputs.requests);
    if (seed % 10 != 0) continue;
    const std::vector<Check> checks = w::checks_of(source);
    for (const Check& check : w::lower(expansion).checks) {
      CHECK(std::ranges::binary_search(checks, check));
    }
  }
}

TEST_CASE("the graph of an expansion has the interpreter's runs") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const std::string text = test::random_program(seed, {seed % 3 == 0, seed % 4 == 0});
    CAPTURE(text);
    CHECK_THAT(audit::TestProgram(text).disagreement, Catch::Equals(""));
  }
}

TEST_CASE("the terms and facts of bit operations hold for all operands of four bits") {
  using enum w::Function;
  constexpr unsigned width = 4;
  const Expr x = Expr::variable(0);
  const Expr y = Expr::variable(1);
  for (const w::Function function : {bit_and, bit_or, bit_xor, shift_left, shift_right}) {
    const w::Term term{.kind = w::Term::Kind::function, .function = function, .width = width};
    const bool shifts = function >= shift_left;
    for (int a = shifts ? -16 : 0; a < 16; ++a) {
      for (int b = 0; b < (shifts ? 4 : 16); ++b) {
        CAPTURE(function, a, b);
        const std::vector<Integer> values{a, b};
        const Expr result = Expr::number(*w::value_of_function(term, a, b));
        Expr claim = function == shift_right ? w::facts_of_right_shift(result, x) : Expr();
        if (!shifts) claim = w::facts_of_bitwise(function, result, x, y, width);
        for (const Expr& second : {y, Expr::number(b)}) {
          claim = claim &&
                  equal(result, (shifts ? w::shifted : w::bitwise)(function, x, second, width));
        }
        CHECK(Evaluator(values).holds(claim));
      }
    }
  }
}
