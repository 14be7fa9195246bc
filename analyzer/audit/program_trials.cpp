#include "analyzer/audit/program_trials.hpp"

#include <fmt/format.h>

#include "analyzer/audit/forgery.hpp"
#include "analyzer/audit/rulings.hpp"
#include "analyzer/domains/catalog.hpp"
#include "analyzer/engine/backward.hpp"
#include "analyzer/engine/first_stage.hpp"
#include "analyzer/engine/vocabulary.hpp"
#include "analyzer/ir/evaluate.hpp"

namespace polycert::audit {

namespace {

// One program in so many.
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
    if (variable.role == Variable::Role::scalar) names.push_back(variable.name);
  }
  if (names.empty()) return "true";
  return fmt::format("{0} >= 0; {0} < {1}", names[0], names[1 % names.size()]);
}

class ProgramTrials {
 public:
  ProgramTrials(const std::string& source, const Tools& tools, Bench& bench)
      : source_(source), specimen_(source), graph_(specimen_.graph), tools_(tools), bench_(bench) {}

  void lowering() {
    if (!bench_.begins("lowering")) return;
    bench_.tally(has_failing_run() ? "programs with a failing run"
                                   : "programs with no failing run seen");
    if (specimen_.disagreement.empty()) return;
    bench_.fault("the graph and the interpreter disagree", specimen_.disagreement);
  }

  void invariants(const Analysis& analysis) {
    if (!bench_.begins(analysis.name)) return;
    Forward forward = analysis.forward(graph_);
    // Forgetting has faults of its own, but it hides others.
    forward.keeps_dead_variables = specimen_.program.terms.size() % 2 == 0;
    bool holds = true;
    forward.visit = [&](Node node, const State& state) {
      holds = holds && holds_at(node, state, specimen_.states);
    };
    const Deadline deadline = Deadline::after(seconds_for_a_domain);
    for (const CheckId id : analyze_forward(graph_, forward, deadline).proved) {
      const w::RunResult* run = specimen_.run_failing(graph_.checks[id]);
      if (!run || !std::exchange(holds, false)) continue;
      bench_.fault("a failing check is proved",
                   describe(graph_.checks[id]) + " fails on " + describe_inputs(*run));
    }
    bench_.tally(deadline.has_passed() ? "analyses that ran out of time"
                                       : "analyses compared with the runs");
  }

  void precondition() {
    if (!bench_.begins("precondition", reversed)) return;
    Pass last;
    try {
      analyze_ending_runs(graph_, two_way_analysis(graph_, {}),
                          Deadline::after(seconds_for_a_domain),
                          [&](const Pass& pass) { last = pass; });
    } catch (const OutOfTime&) {
      bench_.tally("analyses that ran out of time");
    }
    bench_.tally("backward analyses compared with the runs that end");
    for (Node node = 0; node < last.size(); ++node) {
      if (!holds_at(node, last[node], specimen_.ending_states)) return;
    }
  }

  void verdicts(double seconds) {
    verdict("verify", {}, has_failing_run() ? verified_if_failing : verified, seconds);
    verdict("verify --predicates", {.predicates = predicates_for(graph_)}, varied, seconds);
    const std::vector<std::string> names = domain_names();
    const std::string& name = names[specimen_.program.terms.size() % names.size()];
    verdict("verify --best", {.domains = {name}, .uses_best_transformer = true}, varied, seconds);
  }

  void certificate(const Analysis& analysis, unsigned one_in) {
    if (!bench_.begins("certificate of " + analysis.name, one_in)) return;
    const ForwardResult result =
        analyze_forward(graph_, analysis.forward(graph_), Deadline::after(seconds_for_a_domain));
    const Ruling ruling =
        tools_.check(source_, Language::w, tools_.write_invariants(graph_, result.invariants));
    bench_.tally("certificates of one domain checked");
    if (is_accepted(ruling, bench_)) compare_with_runs(ruling, specimen_, bench_);
  }

  void verdict(const std::string& trial, const Settings& settings, unsigned one_in,
               double seconds) {
    if (!bench_.begins(trial, one_in)) return;
    const Ruling ruling = tools_.verify(source_, Language::w, settings, seconds);
    tally_verdict(trial, ruling, bench_);
    if (is_accepted(ruling, bench_)) compare_with_runs(ruling, specimen_, bench_);
  }

  // The checker's own parser and interpreter must meet the same end as ours.
  void replay(bool of_failure) {
    using End = w::RunResult::End;
    if (!bench_.begins(of_failure ? "replay of a failure" : "forged counterexample", replayed))
      return;
    const w::RunResult* longest = nullptr;
    for (const w::RunResult& run : specimen_.runs) {
      const bool passes = run.end == End::finished || run.end == End::assumed_away;
      const bool fits = of_failure ? run.end == End::failed : passes;
      if (fits && (!longest || longest->steps < run.steps)) longest = &run;
    }
    if (!longest) return;
    const Ruling ruling =
        tools_.check(source_, Language::w, tools_.write_counterexample(longest->inputs));
    bench_.tally("runs replayed by the checker");
    const bool agrees =
        of_failure
            ? std::ranges::count(ruling.checks, std::pair(longest->failed, Status::failed)) > 0
            : ruling.verdict == Verdict::invalid;
    if (agrees || ruling.verdict == Verdict::unknown) return;
    bench_.fault(
        "the checker and the interpreter disagree",
        fmt::format("on {}, the interpreter fails {}, and the checker says {}{}",
                    describe_inputs(*longest), of_failure ? describe(longest->failed) : "no check",
                    name_of(ruling.verdict), ruling.remarks));
  }

  void forgeries() { try_forgeries(specimen_, tools_, bench_); }

 private:
  bool has_failing_run() const {
    return std::ranges::count(specimen_.runs, w::RunResult::End::failed, &w::RunResult::end) > 0;
  }

  bool holds_at(Node node, const State& state, const std::vector<std::vector<Valuation>>& states) {
    if (node > graph_.finish || states[node].empty()) return true;
    const Expr formula = state.formula();
    const auto is_scratch = [&](Var var) { return var >= engine_scratch; };
    if (std::ranges::any_of(variables_of(formula), is_scratch)) {
      bench_.fault("an invariant speaks of a scratch variable", "at " + place_of(node));
      return false;
    }
    for (const Valuation& values : states[node]) {
      if (Evaluator(values).value(formula) != Integer(0)) continue;
      bench_.fault("a run leaves an invariant",
                   fmt::format("at {}, {{ {} }} misses {}", place_of(node),
                               state.describe(vocabulary_of(graph_)), specimen_.describe(values)));
      return false;
    }
    return true;
  }

  std::string place_of(Node node) const {
    if (node == graph_.finish) return "the end";
    return "line " + std::to_string(specimen_.program.statements[node].at.line);
  }

  const std::string& source_;
  const Specimen specimen_;
  const Graph& graph_;
  const Tools& tools_;
  Bench& bench_;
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

Trials program_trials(std::vector<Analysis> analyses, Tools tools, double seconds) {
  return [analyses = std::move(analyses), tools = std::move(tools), seconds](
             const std::string& source, Bench& bench) {
    ProgramTrials trials(source, tools, bench);
    trials.lowering();
    for (const Analysis& analysis : analyses) trials.invariants(analysis);
    for (const Analysis& analysis : analyses)
      trials.certificate(analysis, certified * analyses.size());
    trials.precondition();
    trials.verdicts(seconds);
    trials.replay(true);
    trials.replay(false);
    trials.forgeries();
  };
}

}  // namespace polycert::audit
