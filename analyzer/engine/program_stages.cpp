#include "analyzer/engine/program_stages.hpp"

namespace polycert {

namespace {

Finding finding_of(ForwardResult result) {
  Finding finding{std::move(result.invariants), std::move(result.proved)};
  if (result.is_coarsened) {
    finding.notes.push_back({{}, "a polyhedron outgrew its budget, and a coarser one stood in"});
  }
  return finding;
}

}  // namespace

Forward first_stage(const Graph& graph, const Settings& settings) {
  return {settings.top(graph.word), settings.iteration};
}

Conclusion analyze_program(const w::Program&, const Graph& graph, const Settings& settings,
                           const Deadline& deadline) {
  Conclusion conclusion(graph.cuts.size(), graph.checks.size());
  conclusion.run_stage(
      settings.first_stage_name(), deadline,
      [&](const Deadline& limit, const Conclusion::Publish& publish) {
        publish(finding_of(analyze_forward(graph, first_stage(graph, settings), limit)));
      });
  return conclusion;
}

}  // namespace polycert
