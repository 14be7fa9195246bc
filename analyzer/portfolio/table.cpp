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
void execution(const Problem&, Channel&);
void exhaustion(const Problem&, Channel&);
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

// Only the rows for `sources` and `ranged` apply to a program that is too large to analyze.
bool always(const Problem& problem) { return problem.can_be_analyzed(); }
bool sources(const Problem& problem) { return problem.is_program(); }
bool programs(const Problem& problem) { return sources(problem) && always(problem); }

// One run is checked far more quickly than invariants that hold across bit operations.
bool bitwise(const Problem& problem) { return programs(problem) && problem.has_definitions(); }
bool arithmetic(const Problem& problem) { return sources(problem) && !bitwise(problem); }

// Without a range there is at most one run to make, and `execution` makes it.
bool ranged(const Problem& problem) {
  return sources(problem) &&
         (!problem.source().ranges.empty() || !problem.settings().selects("execution"));
}

// Systems like circuits, where dividing states into convex cases is mostly in vain.
bool boolean(const Problem& problem) {
  constexpr std::ptrdiff_t many = 8;
  const auto has_many_flags = [](const Predicate& predicate) {
    return std::ranges::count(predicate.parameters, ExprType(Sort::boolean)) >= many;
  };
  return !problem.is_program() && std::ranges::any_of(problem.clauses().predicates, has_many_flags);
}
bool numeric(const Problem& problem) { return always(problem) && !boolean(problem); }
bool with_arrays(const Problem& problem) { return problem.has_arrays(); }

}  // namespace

// The weights are measured: see docs/stages.md.
std::vector<Stage> stage_table() {
  using enum Restart;
  using enum Needs;
  // clang-format off
  return {
      // name            applies      weight  restart                needs    function, growth of the weight
      {"execution",      bitwise,     48,     never,                 nothing, stages::execution, 2.2},
      {"polyhedra",      programs,    24,     never,                 nothing, stages::polyhedra},
      {"execution",      arithmetic,  48,     never,                 nothing, stages::execution, 3},
      {"runs",           sources,     1,      never,                 nothing, stages::runs},
      {"intervals",      programs,    24,     never,                 nothing, stages::intervals},
      {"exhaustion",     ranged,      8,      never,                 nothing, stages::exhaustion, 1.15},
      {"backward",       programs,    1,      on_forward_invariants, nothing, stages::backward},
      {"simplification", always,      1,      never,                 nothing, stages::simplification},
      {"search",         always,      2,      never,                 nothing, stages::simulation, 0.92},
      {"fallback",       boolean,     10,     on_any_news,           solver,  stages::fallback},
      {"search",         boolean,     5,      on_any_news,           solver,  stages::bmc},
      {"guided",         boolean,     5,      never,                 solver,  stages::guided},
      {"search",         boolean,     0.5,    never,                 solver,  stages::acceleration},
      {"disjunction",    boolean,     0.25,   never,                 solver,  stages::disjunction},
      {"guided",         numeric,     10,     on_forward_invariants, solver,  stages::guided},
      {"search",         numeric,     1.5,    never,                 solver,  stages::acceleration, 0.88},
      {"search",         numeric,     1,      on_any_news,           solver,  stages::bmc, 0.92},
      {"arrays",         with_arrays, 6,      on_forward_invariants, solver,  stages::arrays},
      {"disjunction",    numeric,     6,      on_forward_invariants, solver,  stages::disjunction},
      {"octagons",       programs,    2,      never,                 nothing, stages::octagons},
      {"rates",          programs,    2,      on_forward_invariants, solver,  stages::rates},
      {"enumeration",    programs,    2,      on_any_news,           nothing, stages::enumeration},
      {"fallback",       numeric,     4,      on_any_news,           solver,  stages::fallback, 1.02},
      {"predicates",     always,      0.25,   on_any_news,           solver,  stages::predicates},
  };
  // clang-format on
}

std::vector<Stage> stages_for(const Problem& problem, std::vector<Stage> table) {
  const Settings& settings = problem.settings();
  if (settings.is_alone()) {
    if (!problem.can_be_analyzed()) return {};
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
