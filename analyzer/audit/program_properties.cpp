#include "analyzer/audit/program_properties.hpp"

#include <fmt/format.h>

#include "analyzer/audit/certificate_mutation.hpp"
#include "analyzer/audit/result_properties.hpp"
#include "analyzer/domains/catalog.hpp"
#include "analyzer/engines/backward.hpp"
#include "analyzer/engines/vocabulary.hpp"
#include "analyzer/ir/evaluate.hpp"
#include "analyzer/portfolio/first_stage.hpp"

namespace polycert::audit {

namespace {

// Each of these properties is tested on one program in this many.
constexpr unsigned verified = 3;
constexpr unsigned verified_if_failing = 10;  // These seldom get past the first stages.
constexpr unsigned certified = 4;
constexpr unsigned replayed = 8;
constexpr unsigned reversed = 4;
constexpr unsigned varied = 100;
constexpr double seconds_for_a_domain = 20;

// Two conditions on the program's first scalars.
std::string predicates_for(const Graph& graph) {
  std::vector<std::string> names;
  for (const Variable& variable : graph.variables) {
    // No condition can name a local.
    if (variable.name.find('.') != std::string::npos) continue;
    if (variable.role == Variable::Role::scalar) names.push_back(variable.name);
  }
  if (names.empty()) return "true";
  return fmt::format("{0} >= 0; {0} < {1}", names[0], names[1 % names.size()]);
}

class ProgramProperties {
 public:
  ProgramProperties(const std::string& source, const Toolchain& toolchain, Recorder& recorder)
      : source_(source),
        test_program_(source),
        graph_(test_program_.graph),
        toolchain_(toolchain),
        recorder_(recorder) {}

  void lowering() {
    if (!recorder_.begins("lowering")) return;
    recorder_.tally(has_failing_run() ? "programs with a failing run"
                                      : "programs with no failing run seen");
    if (test_program_.disagreement.empty()) return;
    recorder_.fault("the graph and the interpreter disagree", test_program_.disagreement);
  }

  void invariants(const Analysis& analysis) {
    if (!recorder_.begins(analysis.name)) return;
    Forward forward = analysis.forward(graph_);
    // Forgetting dead variables can hide a fault or cause one, so half the programs keep them.
    forward.keeps_dead_variables = test_program_.program.terms.size() % 2 == 0;
    bool holds = true;
    forward.visit = [&](Node node, const State& state) {
      holds = holds && holds_at(node, state, test_program_.states);
    };
    const Deadline deadline = Deadline::after(seconds_for_a_domain);
    for (const CheckId id : analyze_forward(graph_, forward, deadline).proved) {
      const w::RunResult* run = test_program_.run_failing(graph_.checks[id]);
      if (!run || !std::exchange(holds, false)) continue;
      recorder_.fault("a failing check is proved",
                      describe(graph_.checks[id]) + " fails on " + describe_inputs(*run));
    }
    recorder_.tally(deadline.has_passed() ? "analyses that ran out of time"
                                          : "analyses compared with the runs");
  }

  void precondition() {
    if (!recorder_.begins("precondition", reversed)) return;
    Pass last;
    try {
      analyze_ending_runs(graph_, two_way_analysis(graph_, {}),
                          Deadline::after(seconds_for_a_domain),
                          [&](const Pass& pass) { last = pass; });
    } catch (const OutOfTime&) {
      recorder_.tally("analyses that ran out of time");
    }
    recorder_.tally("backward analyses compared with the runs that end");
    for (Node node = 0; node < last.size(); ++node) {
      if (!holds_at(node, last[node], test_program_.ending_states)) return;
    }
  }

  void verdicts(double seconds) {
    verdict("verify", {}, has_failing_run() ? verified_if_failing : verified, seconds);
    verdict("verify --predicates", {.predicates = predicates_for(graph_)}, varied, seconds);
    const std::vector<std::string> names = domain_names();
    const std::string& name = names[test_program_.program.terms.size() % names.size()];
    verdict("verify --best", {.domains = {name}, .uses_best_transformer = true}, varied, seconds);
  }

  void certificate(const Analysis& analysis, unsigned one_in) {
    if (!recorder_.begins("certificate of " + analysis.name, one_in)) return;
    const ForwardResult result =
        analyze_forward(graph_, analysis.forward(graph_), Deadline::after(seconds_for_a_domain));
    const ToolResult answer = toolchain_.check(
        source_, Language::w, toolchain_.write_invariants(graph_, result.invariants));
    recorder_.tally("certificates of one domain checked");
    if (is_accepted(answer, recorder_)) compare_with_runs(answer, test_program_, recorder_);
  }

  void verdict(const std::string& property, const Settings& settings, unsigned one_in,
               double seconds) {
    if (!recorder_.begins(property, one_in)) return;
    const ToolResult answer = toolchain_.verify(source_, Language::w, settings, seconds);
    tally_verdict(property, answer, recorder_);
    if (is_accepted(answer, recorder_)) compare_with_runs(answer, test_program_, recorder_);
  }

  // The checker's own parser and interpreter must end the run as ours do.
  void replay(bool of_failure) {
    using End = w::RunResult::End;
    if (!recorder_.begins(of_failure ? "replay of a failure" : "forged counterexample", replayed))
      return;
    const w::RunResult* longest = nullptr;
    for (const w::RunResult& run : test_program_.runs) {
      const bool passes = run.end == End::finished || run.end == End::assumed_away;
      const bool fits = of_failure ? run.end == End::failed : passes;
      if (fits && (!longest || longest->steps < run.steps)) longest = &run;
    }
    if (!longest) return;
    const ToolResult answer =
        toolchain_.check(source_, Language::w, toolchain_.write_counterexample(longest->inputs));
    recorder_.tally("runs replayed by the checker");
    const bool agrees =
        of_failure
            ? std::ranges::count(answer.checks, std::pair(longest->failed, Status::failed)) > 0
            : answer.verdict == Verdict::invalid;
    if (agrees || answer.verdict == Verdict::unknown) return;
    recorder_.fault(
        "the checker and the interpreter disagree",
        fmt::format("on {}, the interpreter fails {}, and the checker says {}{}",
                    describe_inputs(*longest), of_failure ? describe(longest->failed) : "no check",
                    name_of(answer.verdict), answer.messages));
  }

  void mutant_certificates() { test_mutant_certificates(test_program_, toolchain_, recorder_); }

 private:
  bool has_failing_run() const {
    return std::ranges::count(test_program_.runs, w::RunResult::End::failed, &w::RunResult::end) >
           0;
  }

  bool holds_at(Node node, const State& state, const std::vector<std::vector<Valuation>>& states) {
    if (node > graph_.finish || states[node].empty()) return true;
    const Expr formula = state.formula();
    const auto is_scratch = [&](Var var) { return var >= engine_scratch; };
    if (std::ranges::any_of(variables_of(formula), is_scratch)) {
      recorder_.fault("an invariant speaks of a scratch variable", "at " + place_of(node));
      return false;
    }
    for (const Valuation& values : states[node]) {
      if (Evaluator(values).value(formula) != Integer(0)) continue;
      recorder_.fault(
          "a run leaves an invariant",
          fmt::format("at {}, {{ {} }} misses {}", place_of(node),
                      state.describe(vocabulary_of(graph_)), test_program_.describe(values)));
      return false;
    }
    return true;
  }

  std::string place_of(Node node) const {
    if (node == graph_.finish) return "the end";
    return "line " + std::to_string(test_program_.program.statements[node].at.line);
  }

  const std::string& source_;
  const TestProgram test_program_;
  const Graph& graph_;
  const Toolchain& toolchain_;
  Recorder& recorder_;
};

}  // namespace

std::vector<Analysis> all_analyses() {
  std::vector<Analysis> analyses;
  for (const std::string& name : domain_names()) analyses.push_back(analysis_of({{name}}));
  analyses.push_back(analysis_of({{"octagons", "grids"}}));
  analyses.push_back(analysis_of({}));
  analyses.back().name = "the default domain";
  analyses.push_back(analysis_of({.domains = {"intervals"}, .disjuncts = 3}));
  analyses.back().name = "disjuncts of intervals";
  analyses.push_back(analysis_of({.domains = {"intervals"}, .partitioning = {1, 1}}));
  analyses.back().name = "partitioned intervals";
  analyses.push_back({"predicates with intervals", [](const Graph& graph) {
                        return first_stage(
                            graph, {.domains = {"intervals"}, .predicates = predicates_for(graph)});
                      }});
  return analyses;
}

Properties program_properties(std::vector<Analysis> analyses, Toolchain toolchain, double seconds) {
  return [analyses = std::move(analyses), toolchain = std::move(toolchain), seconds](
             const std::string& source, Recorder& recorder) {
    ProgramProperties properties(source, toolchain, recorder);
    properties.lowering();
    for (const Analysis& analysis : analyses) properties.invariants(analysis);
    for (const Analysis& analysis : analyses)
      properties.certificate(analysis, certified * analyses.size());
    properties.precondition();
    properties.verdicts(seconds);
    properties.replay(true);
    properties.replay(false);
    properties.mutant_certificates();
  };
}

}  // namespace polycert::audit
