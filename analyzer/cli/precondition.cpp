#include "analyzer/cli/precondition.hpp"

#include "analyzer/engines/backward.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/portfolio/first_stage.hpp"
#include "analyzer/portfolio/program_model.hpp"
#include "analyzer/report/program_views.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

void find_precondition(Report& report, const Options& options, const Deadline& deadline) {
  if (report.language != Language::w) throw FileError("a precondition needs a .w program");
  const w::Program program = w::parse(report.source);
  const ProgramModel model(program);
  model.require_graph();
  const Graph& graph = model.graph();
  const Vocabulary vocabulary = vocabulary_of(graph);
  Forward forward = two_way_analysis(graph, options.settings);
  forward.keeps_dead_variables = options.shows_invariants;
  report.precondition = "true";
  const auto take = [&](const Pass& pass) {
    report.verdict = Verdict::safe;
    report.precondition = to_infix(precondition_of(graph, pass), vocabulary.names);
    if (!options.shows_invariants) return;
    std::vector<std::string> texts;
    for (State state : std::span(pass).first(graph.finish + 1)) {
      state.reduce();
      texts.push_back(state.describe(vocabulary));
    }
    report.points = points_of(program, model.program(), texts);
  };
  try {
    analyze_ending_runs(graph, forward, deadline, take);
  } catch (const OutOfTime&) {
    report.notes.emplace_back().text =
        "ran out of time, so the condition may be weaker; see --timeout";
  }
}

}  // namespace polycert
