// The checker's parts in one process: how a check comes to be proved, and how much Z3 is asked.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <random>

#include "search/strategy.hpp"
#include "trusted/horn/judge.hpp"
#include "trusted/w/judge.hpp"

namespace certcheck {
namespace {

using std::string;

constexpr Effort kQuick = {Method::Quick};

// A source with its certificate, before any query.
struct Proof {
  Proof(std::optional<Obligations> (*judge)(Task&), string text, string certificate_text)
      : source{"p", std::move(text)},
        certificate{"p.cert", std::move(certificate_text)},
        obligations(judge(task).value()) {}

  Status status(size_t check) const { return report.findings().checks.at(check).status; }

  Verdict verdict() {
    ledger.conclude();
    return report.findings().verdict;
  }

  Source source;
  Source certificate;
  Report report;
  Task task{source, certificate, report};
  Obligations obligations;
  Ledger ledger{obligations, report};
  Solver solver;
  Prover prover{ledger, solver, report};
};

TEST_CASE("a check is open until it is proved") {
  Proof proof(w::judge, "assume x > 0; assert x > -1; assert x > -2", "");
  CHECK(proof.status(0) == Status::Open);
  CHECK(proof.prover.decide(0, 0, kQuick) == Answer::Unsat);
  CHECK(proof.status(0) == Status::Proved);
  CHECK(proof.status(1) == Status::Open);
  CHECK(proof.verdict() == Verdict::Unknown);
}

TEST_CASE("a check that was given no obligation stays open") {
  Report report;
  report.set_checks({{CheckKind::Assert, {}}}, {});
  const Obligations none;
  Ledger(none, report).conclude();
  CHECK(report.findings().verdict == Verdict::Unknown);
}

TEST_CASE("no check is proved until the invariants are") {
  Proof proof(w::judge, "assume x > 0; l: assert x >= 0",
              "(define-fun label_l ((x Int)) Bool (>= x 0))");
  CHECK(proof.prover.decide(1, 0, kQuick) == Answer::Unsat);
  CHECK(proof.status(0) == Status::Open);
  CHECK(proof.verdict() == Verdict::Unknown);
  CHECK(proof.prover.decide(0, 0, kQuick) == Answer::Unsat);
  CHECK(proof.status(0) == Status::Proved);
  CHECK(proof.verdict() == Verdict::Safe);
}

TEST_CASE("a goal that the solver gives up on stays open") {
  Proof proof(w::judge, "assume x > 0 & y > 0 & z > 0; assert x*x*x + y*y*y <> z*z*z", "");
  CHECK(proof.prover.decide(0, 0, {Method::SmtCore, 1}) == Answer::Unknown);
  CHECK(proof.status(0) == Status::Open);
  CHECK(proof.verdict() == Verdict::Unknown);
}

TEST_CASE("the search can use no fact from off the path, and can refute nothing with a slice") {
  Proof proof(w::judge, "assume y > 0; assert x > 0; assert y > -1", "");
  // The first check is a fact on the second one's path only.
  const Slice later{.facts = {proof.obligations[1].path}};
  CHECK_THROWS_AS(proof.prover.try_slice(0, {0}, later, kQuick), std::logic_error);
  CHECK(proof.prover.try_slice(1, {0}, {}, kQuick) == Answer::Sat);
  CHECK(proof.ledger.status(1, 0) == Status::Open);
}

TEST_CASE("a negative divisor under a quantifier proves nothing false") {
  Proof proof(horn::judge, "(declare-fun p (Int) Bool) (assert (forall ((y Int)) (not (p y))))",
              "(define-fun p ((y Int)) Bool (exists ((q Int)) (< (mod q (- 2)) y)))");
  constexpr unsigned kNoTimeLimit = std::numeric_limits<unsigned>::max();
  CHECK(proof.prover.decide(0, 0, {Method::QuantifierElimination, kNoTimeLimit}) == Answer::Sat);
}

string constant_table(int cells) {
  string text = fmt::format("array t[{}]\n", cells);
  for (int k = 0; k < cells; ++k) text += fmt::format("t[{}] := {}\n", k, (31 * k + 7) * k % 251);
  return text + fmt::format("input i assume 0 <= i & i < {} assert 0 <= t[i] & t[i] < 251", cells);
}

string loop_free_code(int lines) {
  std::mt19937 random(1);
  string text = "array a[101]\n";
  for (int k = 0; k < 8; ++k) text += fmt::format("assume 0 <= v{0} & v{0} <= 100\n", k);
  for (int line = 0; line < lines; line += 4) {
    const unsigned x = random() % 8;
    const unsigned y = random() % 8;
    const unsigned z = random() % 8;
    text += fmt::format(
        "v{0} := v{1} + v{2}\nif v{0} > 100 then v{0} := 100 fi\n"
        "assert 0 <= v{0} & v{0} <= 100\na[v{0}] := 1000 / (v{1} + 1)\n",
        x, y, z);
  }
  return text;
}

// The number of terms that Z3 is given, which unlike the time is the same on every machine.
size_t work_to_prove(const string& program) {
  Proof proof(w::judge, program, "");
  search::prove_obligations(proof.prover, proof.source);
  REQUIRE(proof.verdict() == Verdict::Safe);
  return proof.solver.statistics().terms;
}

TEST_CASE("ten times the code gives the solver at most fifteen times the terms") {
  CHECK(work_to_prove(constant_table(4096)) <= 15 * work_to_prove(constant_table(410)));
  CHECK(work_to_prove(loop_free_code(2000)) <= 15 * work_to_prove(loop_free_code(200)));
}

}  // namespace
}  // namespace certcheck
