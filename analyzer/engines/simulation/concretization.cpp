#include "analyzer/engines/simulation/concretization.hpp"

#include <algorithm>

#include "analyzer/engines/search_limits.hpp"
#include "analyzer/engines/simulation/bounded_run.hpp"

namespace polycert {

namespace {

// Keeps up with a run along a derivation, and answers its requests from the current step.
class Follower {
 public:
  Follower(const w::Program& program, const Graph& graph, const Regions& regions,
           const Derivation& derivation)
      : program_(program),
        graph_(graph),
        regions_(regions),
        steps_(derivation.steps),
        cut_at_(program.statements.size() + 1),
        latest_(graph.cuts.size() + 1, steps_.data()) {
    for (PredicateId id = 0; id < graph.cuts.size(); ++id) cut_at_[graph.cuts[id].node] = id;
  }

  // In rounds that an abridged derivation left out, the last step from this cut serves again.
  void arrive(Node node, const w::Memory& memory) {
    if (!cut_at_[node]) return;
    source_ = *cut_at_[node] + 1;
    if (next_ < steps_.size() && begins_at(steps_[next_], *cut_at_[node], memory))
      latest_[source_] = &steps_[next_++];
  }

  Integer input(w::TermId site) const {
    const w::Term& term = program_.terms[site];
    if (term.kind == w::Term::Kind::scalar) {
      // It was never written, so it still has the value that it started with.
      const std::vector<Var>& live = graph_.start.live;
      const auto place = std::ranges::lower_bound(live, term.name);
      return place != live.end() && *place == term.name ? steps_[0].values[place - live.begin()]
                                                        : 0;
    }
    const std::vector<Integer>& values = latest_[source_]->values;
    const auto read = regions_.inputs[source_].find(site);
    return read != regions_.inputs[source_].end() && read->second < values.size()
               ? values[read->second]
               : 0;
  }

 private:
  bool begins_at(const Derivation::Step& step, PredicateId cut, const w::Memory& memory) const {
    if (regions_.system.clauses[step.clause].premises[0].predicate != cut) return false;
    const std::vector<Var>& live = graph_.cuts[cut].live;
    for (std::size_t i = 0; i < live.size() && live[i] < memory.scalars.size(); ++i) {
      if (memory.scalars[live[i]] && *memory.scalars[live[i]] != step.values[i]) return false;
    }
    return true;
  }

  const w::Program& program_;
  const Graph& graph_;
  const Regions& regions_;
  const std::vector<Derivation::Step>& steps_;
  std::vector<std::optional<PredicateId>> cut_at_;  // By statement.
  std::vector<const Derivation::Step*> latest_;     // By source, numbered as in Regions::inputs.
  std::size_t source_ = 0;
  std::size_t next_ = 1;
};

}  // namespace

std::optional<std::vector<Integer>> inputs_of(const w::Program& program, const Graph& graph,
                                              const Regions& regions, const Derivation& derivation,
                                              const Deadline& deadline) try {
  Follower follower(program, graph, regions, derivation);
  w::RunHooks hooks{[&](const w::InputRequest& request) { return follower.input(request.site); },
                    [&](Node node, const w::Memory& memory) { follower.arrive(node, memory); }};
  w::RunResult result = search::run_until(deadline, program, std::move(hooks), search::longest_run);
  const CheckId check = regions.system.clauses[derivation.steps.back().clause].check;
  if (result.end != w::RunResult::End::failed || result.failed != graph.checks[check])
    return std::nullopt;
  return std::move(result.inputs);
} catch (const OutOfTime&) {
  return std::nullopt;
}

}  // namespace polycert
