#include "analyzer/cli/verify_clauses.hpp"

#include "analyzer/certificate/certificate.hpp"
#include "analyzer/certificate/chc.hpp"
#include "analyzer/cli/judgement.hpp"
#include "analyzer/cli/outputs.hpp"
#include "analyzer/frontend/horn/reader.hpp"
#include "analyzer/portfolio/analyze_clauses.hpp"
#include "analyzer/report/clause_views.hpp"
#include "analyzer/report/dot.hpp"
#include "analyzer/report/plots.hpp"

namespace polycert {

std::optional<std::string> verify_clauses(Report& report, const Options& options,
                                          const Deadline& deadline) {
  const Stopwatch reading;
  const horn::Problem problem = horn::read(report.source);
  report.timings.push_back({"reading", reading.seconds()});
  report.has_rules = problem.dialect == horn::Dialect::rules;
  if (problem.system.clauses.empty()) {
    report.notes.emplace_back().text = "the file holds no clause";
  }
  if (options.clauses.is_wanted) emit(options.clauses, to_chc(problem.system), report);
  const Conclusion conclusion =
      analyze_clauses(problem.system, problem.checks.size(), options.settings,
                      analysis_deadline(options, deadline));
  Claims claims{problem.checks};
  if (!conclusion.refutations.empty()) {
    const Refutation& refutation = conclusion.refutations.front();
    claims.failures.push_back(
        {problem.checks[refutation.check],
         derivation_certificate(problem.system, problem.assert_numbers, refutation.derivation),
         describe_derivation(problem, refutation.derivation)});
  } else if (!conclusion.has_open_checks()) {
    claims.invariants = model_certificate(problem.system, conclusion.invariants);
    report.invariants = describe_model(problem.system, conclusion.invariants);
    if (options.shows_invariants) report.points = points_of(report.invariants);
  }
  std::optional<std::string> certificate =
      judge(std::move(claims), conclusion, options, deadline, report);
  if (problem.asks_for_model && report.verdict == Verdict::safe) {
    report.model = model_response(problem.system, conclusion.invariants);
  }
  if (options.graph.is_wanted) {
    emit(options.graph, to_dot(problem.system, problem.checks, report), report);
  }
  if (options.format == Format::html) {
    add_plots(problem.system, conclusion.invariants, parameter_name, deadline, report);
  }
  return report.verdict == Verdict::unknown ? std::nullopt : std::move(certificate);
}

}  // namespace polycert
