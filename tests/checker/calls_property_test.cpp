// Proofs of random programs with calls, judged by making all their runs.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <random>

#include "search/strategy.hpp"
#include "trusted/w/judge.hpp"

namespace certcheck {
namespace {

using std::string;

constexpr unsigned kProcedures = 3;

// Each input has a range, there is no loop, and the parameter n bounds the depth of calls.
class Generator {
 public:
  Generator(unsigned seed, bool may_recur) : random_(seed), may_recur_(may_recur) {}

  string program() {
    string text = "array a[2] := [1] g := 0 h := any(0, 1)\n";
    for (procedure_ = 0; procedure_ < kProcedures; ++procedure_) {
      text +=
          fmt::format("procedure p{}(n, x) returns (r) local (t) do r := 0 t := 1\n", procedure_);
      text += block(3);
      text += "od\n";
    }
    return text + "call g := p0(2, h)";
  }

 private:
  unsigned below(unsigned end) { return random_() % end; }
  string scalar() { return {"ghxrt"[below(5)]}; }
  string operand() { return below(5) == 0 ? fmt::format("a[{}]", below(2)) : scalar(); }

  string block(unsigned statements) {
    string text;
    while (statements-- > 0) text += statement() + "\n";
    return text;
  }

  string statement() {
    const string target = scalar();
    const string left = operand();
    const string right = operand();
    const unsigned number = below(3);
    switch (below(10)) {
      case 0: return fmt::format("{} := {} + {}", target, left, number);
      case 1: return fmt::format("{} := bit_xor({}, {}, 2)", target, left, right);
      case 2: return fmt::format("a[{}] := {}", number % 2, left);
      case 3: return fmt::format("forget {} in 1, 2", target);
      case 4: return fmt::format("if {} < {} then {} return fi", left, right, block(1));
      case 5:
      case 6: return fmt::format("assert {} <= {} + {}", left, right, number);
      default: break;
    }
    if (!may_recur_ && number <= procedure_) return fmt::format("{} := any(0, 1)", target);
    return fmt::format("if n > 0 then call {} := p{}(n - 1, {}) fi", target, number, left);
  }

  std::mt19937 random_;
  bool may_recur_;
  unsigned procedure_ = 0;
};

Verdict verdict_of(const string& program, const string& certificate_text) {
  const Source source{"p.w", program};
  const Source certificate{"p.w.cert", certificate_text};
  Report report;
  Task task{source, certificate, report};
  if (const std::optional<Obligations> obligations = w::judge(task)) {
    Ledger ledger(*obligations, report);
    Solver solver;
    Prover prover(ledger, solver, report);
    search::prove_obligations(prover, source);
    ledger.conclude();
  }
  return report.findings().verdict;
}

TEST_CASE("a proof with calls is sound, and without recursion it is complete too") {
  const bool may_recur = GENERATE(false, true);
  int proved = 0;
  int failing = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const string program = Generator(seed, may_recur).program();
    INFO(program);
    const bool is_safe = verdict_of(program, "(exhaustion)") == Verdict::Safe;
    const bool is_proved = verdict_of(program, "") == Verdict::Safe;
    if (is_proved || !may_recur) REQUIRE(is_proved == is_safe);
    proved += is_proved ? 1 : 0;
    failing += is_safe ? 0 : 1;
  }
  CHECK(std::min(proved, failing) > 4);
}

}  // namespace
}  // namespace certcheck
