#include "analyzer/portfolio/table.hpp"

#include <algorithm>

#include "analyzer/portfolio/stage_names.hpp"

namespace polycert {

// Each is a file in stages/.
namespace stages {
void acceleration(const Problem&, Channel&);
void arrays(const Problem&, Channel&);
void backward(const Problem&, Channel&);
void bmc(const Problem&, Channel&);
void chosen_analysis(const Problem&, Channel&);
void disjunction(const Problem&, Channel&);
void enumeration(const Problem&, Channel&);
void fallback(const Problem&, Channel&);
void guided(const Problem&, Channel&);
void intervals(const Problem&, Channel&);
void octagons(const Problem&, Channel&);
void polyhedra(const Problem&, Channel&);
void predicates(const Problem&, Channel&);
void rates(const Problem&, Channel&);
void runs(const Problem&, Channel&);
void simplification(const Problem&, Channel&);
void simulation(const Problem&, Channel&);
}  // namespace stages

namespace {

bool always(const Problem& /*problem*/) { return true; }
bool programs(const Problem& problem) { return problem.is_program(); }
bool with_arrays(const Problem& problem) { return problem.has_arrays(); }

}  // namespace

// The weights are measured: see docs/stages.md.
std::vector<Stage> stage_table() {
  using enum Restart;
  using enum Needs;
  // clang-format off
  return {
      // name            applies      weight  restart                needs    function
      {"polyhedra",      programs,    24,     never,                 nothing, stages::polyhedra},
      {"runs",           programs,    1,      never,                 nothing, stages::runs},
      {"intervals",      programs,    24,     never,                 nothing, stages::intervals},
      {"backward",       programs,    1,      on_forward_invariants, nothing, stages::backward},
      {"simplification", always,      1,      never,                 nothing, stages::simplification},
      {"search",         always,      1,      never,                 nothing, stages::simulation},
      {"guided",         always,      6,      on_forward_invariants, solver,  stages::guided},
      {"search",         always,      2,      never,                 solver,  stages::acceleration},
      {"search",         always,      2,      on_any_news,           solver,  stages::bmc},
      {"arrays",         with_arrays, 4,      on_forward_invariants, solver,  stages::arrays},
      {"disjunction",    always,      4,      on_forward_invariants, solver,  stages::disjunction},
      {"octagons",       programs,    2,      never,                 nothing, stages::octagons},
      {"rates",          programs,    2,      on_forward_invariants, solver,  stages::rates},
      {"enumeration",    programs,    2,      on_any_news,           nothing, stages::enumeration},
      {"fallback",       always,      6,      on_any_news,           solver,  stages::fallback},
      {"predicates",     always,      0.5,    on_any_news,           solver,  stages::predicates},
  };
  // clang-format on
}

std::vector<Stage> stages_for(const Problem& problem, std::vector<Stage> table) {
  const Settings& settings = problem.settings();
  if (settings.is_alone()) {
    return {{.name = settings.first_stage_name(), .run = stages::chosen_analysis}};
  }
  std::erase_if(table, [&](const Stage& stage) {
    return !settings.selects(stage.name) || !stage.applies(problem);
  });
  return table;
}

std::vector<std::string> stage_names() {
  std::vector<std::string> names;
  for (const Stage& stage : stage_table()) {
    if (std::ranges::count(names, stage.name) == 0) names.push_back(stage.name);
  }
  return names;
}

}  // namespace polycert
