#include "analyzer/cli/verify_program.hpp"

#include "analyzer/certificate/certificate.hpp"
#include "analyzer/certificate/chc.hpp"
#include "analyzer/cli/judgement.hpp"
#include "analyzer/cli/outputs.hpp"
#include "analyzer/frontend/while/lowering.hpp"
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

Claims claims_of(const w::Program& program, const Graph& graph, const Conclusion& conclusion) {
  Claims claims{graph.checks,
                invariant_certificate(graph, conclusion.invariants, captions_of(program, graph))};
  for (const Refutation& refutation : conclusion.refutations) {
    claims.failures.push_back({graph.checks[refutation.check],
                               counterexample_certificate(refutation.inputs),
                               describe_run(program, refutation.inputs)});
  }
  return claims;
}

void add_points(const w::Program& program, const Graph& graph, const Conclusion& conclusion,
                const Settings& settings, const Deadline& deadline, Report& report) {
  const auto succeeds = [&](bool keeps_dead_variables, const Deadline& limit) {
    const IsolatedResult result = run_isolated(
        [&](const Send& send) {
          Forward forward = first_stage(graph, settings);
          forward.keeps_dead_variables = keeps_dead_variables;
          if (settings.domains.empty() || settings.predicates)
            forward.known = conclusion.invariants;
          const std::vector<Point> points = annotate(program, graph, std::move(forward), limit);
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
  const Graph graph = w::lower(program);
  report.notes.insert(report.notes.end(), program.warnings.begin(), program.warnings.end());
  report.timings.push_back({"reading", reading.seconds()});
  if (options.clauses.is_wanted) emit(options.clauses, to_chc(graph), report);
  const double reserved = options.needs_points() ? annotation_share * options.timeout : 0;
  Conclusion conclusion = analyze_program(program, graph, options.settings,
                                          analysis_deadline(options, deadline).shifted(-reserved));
  std::erase_if(conclusion.refutations,
                [&](const Refutation& run) { return counts && !counts(program, run.inputs); });
  report.invariants = describe_invariants(program, graph, conclusion.invariants);
  std::optional<std::string> certificate =
      judge(claims_of(program, graph, conclusion), conclusion, options, deadline, report);
  std::vector<Check> unreachable;
  unreachable.reserve(conclusion.unreachable.size());
  for (const CheckId id : conclusion.unreachable) unreachable.push_back(graph.checks[id]);
  add_unreachable(program, unreachable, report);
  if (options.needs_points())
    add_points(program, graph, conclusion, options.settings, deadline, report);
  if (options.graph.is_wanted) emit(options.graph, to_dot(program, report), report);
  if (options.format == Format::html) {
    add_plots(program, graph, conclusion.invariants, deadline, report);
  } else if (!options.shows_invariants) {
    report.points.clear();
  }
  return certificate;
}

}  // namespace polycert
