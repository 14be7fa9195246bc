// The audits can fail: each planted fault is found, and named.
#include <catch2/catch.hpp>

#include "analyzer/audit/domains.hpp"
#include "analyzer/audit/program_properties.hpp"
#include "analyzer/audit/test_program.hpp"
#include "analyzer/certificate/certificate.hpp"
#include "tests/audit/planted.hpp"
#include "tests/support/shell.hpp"

namespace polycert::test {

namespace {

using Catch::Contains;

const Deadline never;

void audit_planted(Fault fault, const std::string& domain, const std::string& only,
                   Transcript& out) {
  audit::DomainAudit request{{{"planted", [=](const Interval&) { return planted(fault, domain); }}},
                             {audit::IntegerModel()},
                             only};
  request.samples = 40;
  audit::audit_domains(request, never, out.log);
}

audit::Analysis planted_analysis(Fault fault) {
  return {"planted", [fault](const Graph&) { return Forward{planted(fault, "intervals")}; }};
}

// A checker that gives this verdict whatever it is shown.
audit::Toolchain toolchain_saying(Verdict verdict) {
  return {[](auto&&...) { return audit::ToolResult(); },
          [verdict](auto&&...) { return audit::ToolResult{verdict}; },
          [](const Graph& graph, const Interpretation& invariants) {
            return invariant_certificate(graph, invariants,
                                         std::vector<std::string>(graph.cuts.size()));
          },
          counterexample_certificate};
}

}  // namespace

TEST_CASE("audit domains names the operator of each planted fault") {
  const auto [fault, domain, name] = GENERATE(table<Fault, std::string, std::string>({
      {Fault::bound_off_by_one, "intervals", "assume a <= b"},
      {Fault::bound_off_by_one, "signs", "assume a >= b"},
      {Fault::floor_division, "intervals", "r := a / b"},
      {Fault::positive_remainder, "signs", "r := a mod b"},
      {Fault::swapped_subtraction, "octagons", "r := a - b"},
      {Fault::wrapped_coefficients, "polyhedra", "a := K * a + M * b + K"},
      {Fault::saturated_results, "intervals", "r := a + b"},
      {Fault::factor_never_zero, "signs", "assume a * b = r"},
      {Fault::join_misses_operand, "congruences", "join"},
      {Fault::widening_misses_operand, "polyhedra", "widening"},
      {Fault::meet_loses_states, "intervals", "meet"},
      {Fault::meet_misses_operand, "intervals", "meet is exact"},
      {Fault::inclusion_by_one_variable, "octagons", "inclusion"},
      {Fault::reduction_cuts_a_bound, "intervals", "reduction"},
      {Fault::forgetting_does_nothing, "parity", "a := ?"},
      {Fault::bounds_too_tight, "intervals", "facts and bounds"},
  }));
  Transcript out;
  audit_planted(fault, domain, name, out);
  INFO(out.all);
  CHECK(out.log.outcome() == audit::Outcome::unsound);
  CHECK_THAT(out.unsound,
             Contains(name) && Contains("UNSOUND in planted") && Contains("misses  a = "));
}

TEST_CASE("audit domains blames only the operator with the fault") {
  Transcript out;
  audit_planted(Fault::floor_division, "simple-signs", "", out);
  INFO(out.all);
  CHECK(out.log.count(audit::Grade::sound) > 20);
  CHECK(out.log.count(audit::Grade::unsound) == 2);
  CHECK_THAT(out.unsound, Contains("r := a / b") && Contains("r := a / M"));
}

TEST_CASE("audit program names the first unsound step, its states and a state that escapes") {
  const auto [fault, source, step, escape] =
      GENERATE(table<Fault, std::string, std::string, std::string>({
          {Fault::floor_division, "x := -7\ny := x / 2\nassert y < 0",
           "transfer at line 2, `y := x / 2`", "x = -7, which becomes y = -3"},
          {Fault::bound_off_by_one, "assume x <= 5\nassert x < 5", "transfer at line 1", "x = 5"},
          {Fault::join_misses_operand, "if ? then x := 1 else x := 2 fi\nassert x = 1",
           "join at line 2", "x = "},
          {Fault::reduction_cuts_a_bound, "x := 0\nwhile x < 9 do x++ od", "reduction at line 2",
           "x = 0"},
          {Fault::widening_misses_operand, "x := 0\nwhile x < 9 do x++ od", "widening at line 2",
           "x = 3"},
          {Fault::inclusion_by_one_variable, "x := 0; y := 0\nwhile ? do y++ od; assert x = y",
           "inclusion test at line 2", "y = 1"},
      }));
  Transcript out;
  audit::audit_analysis(source, planted_analysis(fault), never, out.log);
  INFO(out.all);
  CHECK(out.log.count(audit::Grade::unsound) == 1);
  CHECK_THAT(out.unsound, Contains(step) && Contains("before   {") && Contains("after    {"));
  CHECK_THAT(out.unsound.substr(std::min(out.unsound.find("escapes"), out.unsound.size())),
             Contains(escape));

  Transcript healthy;
  audit::audit_analysis(source, planted_analysis(Fault::none), never, healthy.log);
  CHECK(healthy.log.outcome() == audit::Outcome::clean);
}

TEST_CASE("audit random finds a planted fault, and saves a small program that still shows it") {
  const Fault fault =
      GENERATE(Fault::floor_division, Fault::wrapped_coefficients, Fault::join_misses_operand);
  const Scratch scratch;
  const audit::Properties all =
      audit::program_properties({planted_analysis(fault)}, toolchain_saying(Verdict::unknown), 1);
  audit::Campaign campaign{.properties = all, .count = 150, .folder = scratch.path()};
  Transcript out;
  audit::run_campaign(campaign, out.log);
  INFO(out.all);
  CHECK_THAT(out.unsound, Contains("planted: a run leaves an invariant") && Contains("--replay"));
  const auto saved = files_under(scratch.path(), ".w");
  REQUIRE(!saved.empty());
  campaign.given = read_file(saved[0]);
  CHECK(campaign.given->size() < 120);
  Transcript again;
  audit::run_campaign(campaign, again.log);
  CHECK(again.log.outcome() == audit::Outcome::unsound);
}

TEST_CASE("audit random finds a checker that accepts too much") {
  audit::Campaign campaign{
      .properties = audit::program_properties({}, toolchain_saying(Verdict::safe), 1),
      .given = "x := 0\nwhile ? do x++ od\nassert x < 1\n"};
  Transcript out;
  audit::run_campaign(campaign, out.log);
  CHECK_THAT(out.unsound, Contains("THE CHECKER SAYS SAFE, BUT A RUN FAILS") &&
                              Contains("accepts a false invariant") &&
                              Contains("the checker and the interpreter disagree"));
}

TEST_CASE("a crash is told from a wrong result") {
  const audit::Analysis throwing{"planted",
                                 [](const Graph&) -> Forward { throw std::logic_error("boom"); }};
  audit::Campaign campaign{
      .properties = audit::program_properties({throwing}, toolchain_saying(Verdict::unknown), 1),
      .given = "skip"};
  Transcript out;
  audit::run_campaign(campaign, out.log);
  CHECK(out.log.outcome() == audit::Outcome::undecided);
  CHECK_THAT(out.all, Contains("planted: a crash") && Contains("boom"));
}

TEST_CASE("a fault in the lowering shows as a difference from the interpreter") {
  audit::TestProgram test_program("x := 7\ny := -x / 2\n");
  CHECK(test_program.disagreement.empty());
  for (Command& command : test_program.graph.commands) {
    if (command.value.op() == Op::quotient)
      command.value = Expr::make(Op::div, command.value.operands());
  }
  const audit::RecordedRun run = audit::record_run(test_program.program, nullptr, 10);
  CHECK(audit::GraphRunner(test_program.program, test_program.graph).follow(run, [](auto&&...) {
  }) == "after line 2, y is -3 in the interpreter and -4 in the graph");
}

}  // namespace polycert::test
