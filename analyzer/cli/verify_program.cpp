#include "analyzer/cli/verify_program.hpp"

#include <set>

#include "analyzer/certificate/certificate.hpp"
#include "analyzer/certificate/chc.hpp"
#include "analyzer/cli/judgement.hpp"
#include "analyzer/cli/outputs.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/portfolio/analyze_program.hpp"
#include "analyzer/report/dot.hpp"
#include "analyzer/report/plots.hpp"
#include "analyzer/report/program_views.hpp"
#include "analyzer/report/text.hpp"
#include "analyzer/report/unreachable.hpp"
#include "analyzer/system/process.hpp"

namespace polycert {

namespace {

constexpr std::size_t longest_caption = 200;
// The annotation is a second analysis, which an exhausted search must not starve.
constexpr double annotation_share = 0.1;
constexpr double least_patience = 2;  // In seconds.
constexpr double least_seconds_to_replay = 0.4;
constexpr double patience_per_statement = 0.005;

std::vector<std::string> captions_of(const w::Program& program, const Graph& graph) {
  std::vector<std::string> captions;
  captions.reserve(graph.cuts.size());
  for (const Cut& cut : graph.cuts) {
    const w::Statement& statement = statement_at(program, cut);
    captions.push_back("line " + std::to_string(statement.at.line) + ": " +
                       printable(program.text_of(statement).substr(0, longest_caption)));
  }
  return captions;
}

std::string proof_of(const ProgramModel& model, const Conclusion& conclusion) {
  if (conclusion.rests_on_coverage) {
    const bool is_one_run = conclusion.coverage->kind == Coverage::Kind::execution;
    return coverage_certificate(is_one_run ? "execution" : "exhaustion");
  }
  return invariant_certificate(model.graph(), conclusion.invariants,
                               captions_of(model.program(), model.graph()));
}

Claims claims_of(const ProgramModel& model, const Conclusion& conclusion) {
  const Graph& graph = model.graph();
  Claims claims{graph.checks, proof_of(model, conclusion)};
  for (const Refutation& refutation : conclusion.refutations) {
    claims.failures.push_back(
        {graph.checks[refutation.check], counterexample_certificate(refutation.inputs)});
  }
  claims.never_called = model.never_called();
  // A failing run with no input is the only run.
  const auto has_no_input = [](const Refutation& run) { return run.inputs.empty(); };
  const bool has_seen_every_run = (conclusion.coverage && !conclusion.coverage->is_safe) ||
                                  std::ranges::any_of(conclusion.refutations, has_no_input);
  if (has_seen_every_run) claims.review = Claims::Review::brief;
  const bool has_nothing_to_review =
      !model.can_be_analyzed() && !conclusion.rests_on_coverage && !graph.checks.empty();
  if (has_nothing_to_review) claims.review = Claims::Review::none;
  return claims;
}

// A long run is replayed for the reader only after the checker has had its time.
void describe_failures(const ProgramModel& model, const Conclusion& conclusion,
                       const Deadline& deadline, Report& report) {
  const Deadline limit =
      Deadline::after(std::max(deadline.seconds_left(), least_seconds_to_replay));
  for (const Refutation& refutation : conclusion.refutations) {
    const Check& check = model.graph().checks[refutation.check];
    const auto result = std::ranges::find(report.checks, check, &CheckResult::check);
    if (result == report.checks.end() || result->status != Status::failed) continue;
    try {
      result->counterexample = describe_run(model.source(), refutation.inputs, limit);
    } catch (const OutOfTime&) {
      result->counterexample.reset();
      report.notes.push_back(
          {check.at, "no time was left to show the failing run; --emit-cert writes its inputs"});
    }
  }
}

// The assertions of which no copy is reached.
std::vector<Check> unreachable_checks(const ProgramModel& model, const Conclusion& conclusion) {
  std::set<Check> unreachable;
  const std::vector<Check>& checks = model.graph().checks;
  for (const CheckId id : conclusion.unreachable) unreachable.insert(checks[id]);
  for (CheckId id = 0; id < checks.size() && model.program().is_expansion(); ++id) {
    if (!std::ranges::binary_search(conclusion.unreachable, id)) unreachable.erase(checks[id]);
  }
  for (const Check& check : model.never_called()) {
    if (check.kind == CheckKind::assertion) unreachable.insert(check);
  }
  return {unreachable.begin(), unreachable.end()};
}

// A long program that takes no input is run before its graph is made, and then needs none.
std::pair<ProgramModel, Conclusion> analyze(const w::Program& program, const Options& options,
                                            const Deadline& deadline, Report& report) {
  Settings settings = options.settings;
  settings.prefers_invariants = options.needs_points();
  const bool needs_graph =
      options.needs_points() || options.clauses.is_wanted || settings.is_alone();
  if (!needs_graph && settings.selects("execution") && is_slow_to_model(program)) {
    ProgramModel model = ProgramModel::for_runs(program);
    Conclusion conclusion = analyze_program(model, {.only = {"execution"}}, deadline);
    const bool has_ended = conclusion.coverage || !conclusion.refutations.empty();
    if (has_ended) return {std::move(model), std::move(conclusion)};
    report.timings.insert(report.timings.end(), conclusion.timings.begin(),
                          conclusion.timings.end());
    settings.skipped.emplace_back("execution");
  }
  const Stopwatch modelling;
  ProgramModel model(program);
  std::ranges::find(report.timings, "reading", &Timing::stage)->seconds += modelling.seconds();
  if (options.clauses.is_wanted) {
    model.require_graph();
    emit(options.clauses, to_chc(model.graph()), report);
  }
  Conclusion conclusion = analyze_program(model, settings, deadline);
  if (!model.can_be_analyzed() && !conclusion.coverage) {
    report.notes.emplace_back().text =
        "with its calls expanded the program is too large for invariants, so it was only run";
  }
  return {std::move(model), std::move(conclusion)};
}

void add_points(const ProgramModel& model, const Conclusion& conclusion, const Settings& settings,
                const Deadline& deadline, Report& report) {
  const w::Program& program = model.program();
  const Graph& graph = model.graph();
  if (!model.can_be_analyzed()) {
    const std::vector<std::string> texts(program.statements.size() + 1, "true");
    report.points = points_of(program, program, texts);
    return;
  }
  const auto succeeds = [&](bool keeps_dead_variables, const Deadline& limit) {
    const IsolatedResult result = run_isolated(
        [&](const Send& send) {
          Forward forward = first_stage(graph, settings);
          forward.keeps_dead_variables = keeps_dead_variables;
          if (settings.domains.empty() || settings.predicates)
            forward.known = conclusion.invariants;
          const std::vector<Point> points =
              annotate(model.source(), program, graph, std::move(forward), limit);
          // Only the last attempt may leave points at `true` for want of time.
          if (!keeps_dead_variables || !limit.has_passed()) send(Wire::encode(points));
        },
        limit.shifted(keeps_dead_variables ? 0 : 0.3));
    if (result.messages.empty()) return false;
    report.points = Wire::decode<std::vector<Point>>(result.messages[0]);
    return true;
  };
  // Variables that nothing reads any more still interest a reader, but can make polyhedra explode.
  const double patience = least_patience + patience_per_statement * program.statements.size();
  if (succeeds(true, deadline.share(0.7).within(patience))) return;
  report.notes.emplace_back().text =
      succeeds(false, deadline) ? "to save time, the invariant at each point leaves out the "
                                  "variables that are not read again"
                                : "the invariants at every point could not be computed in time";
}

}  // namespace

std::optional<std::string> verify_program(Report& report, const Options& options,
                                          const Deadline& deadline, const RunFilter& counts) {
  const Stopwatch reading;
  const w::Program program = w::parse(report.source);
  report.notes.insert(report.notes.end(), program.warnings.begin(), program.warnings.end());
  report.timings.push_back({"reading", reading.seconds()});
  const double reserved = options.needs_points() ? annotation_share * options.timeout : 0;
  auto [model, conclusion] =
      analyze(program, options, analysis_deadline(options, deadline).shifted(-reserved), report);
  std::erase_if(conclusion.refutations,
                [&](const Refutation& run) { return counts && !counts(program, run.inputs); });
  // Invariants that no certificate holds are shown only on request.
  if (!conclusion.rests_on_coverage || options.needs_points()) {
    report.invariants = describe_invariants(model.program(), model.graph(), conclusion.invariants);
  }
  std::optional<std::string> certificate =
      judge(claims_of(model, conclusion), conclusion, options, deadline, report);
  if (!counts) describe_failures(model, conclusion, deadline, report);
  add_unreachable(program, unreachable_checks(model, conclusion), report);
  if (options.needs_points()) add_points(model, conclusion, options.settings, deadline, report);
  if (options.graph.is_wanted) emit(options.graph, to_dot(program, report), report);
  if (options.format == Format::html) {
    add_plots(model.program(), model.graph(), conclusion.invariants, deadline, report);
  } else if (!options.shows_invariants) {
    report.points.clear();
  }
  return certificate;
}

}  // namespace polycert
