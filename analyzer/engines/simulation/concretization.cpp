#include "analyzer/engines/simulation/concretization.hpp"

#include <algorithm>

#include "analyzer/engines/search_limits.hpp"
#include "analyzer/engines/simulation/bounded_run.hpp"
#include "analyzer/frontend/while/machine.hpp"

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
        latest_(graph.cuts.size() + 1, steps_.data()),
        forgotten_(program.names.size()) {
    for (PredicateId id = 0; id < graph.cuts.size(); ++id) cut_at_[graph.cuts[id].node] = id;
  }

  void arrive(Node node, const w::Memory& memory) {
    if (cut_at_[node]) arrive_at_cut(node, memory);
    if (node == program_.statements.size()) return;
    // The graph chooses the value here, and the run asks for it at the next read.
    const w::Statement& statement = program_.statements[node];
    if (statement.kind == w::Statement::Kind::forget) {
      forgotten_[statement.name] = value_at(statement.value);
    }
  }

  Integer input(const w::InputRequest& request) const {
    const w::Term& term = program_.terms[request.site];
    if (term.kind != w::Term::Kind::scalar) return value_at(request.site);
    if (request.unwritten_by != w::no_statement) return forgotten_[term.name];
    // It was never written, so it still has the value that it started with.
    const std::vector<Var>& live = graph_.start.live;
    const auto place = std::ranges::lower_bound(live, term.name);
    return place != live.end() && *place == term.name ? steps_[0].values[place - live.begin()] : 0;
  }

 private:
  // In rounds that an abridged derivation left out, the last step from this cut serves again.
  void arrive_at_cut(Node node, const w::Memory& memory) {
    source_ = *cut_at_[node] + 1;
    if (next_ < steps_.size() && begins_at(steps_[next_], *cut_at_[node], memory))
      latest_[source_] = &steps_[next_++];
  }

  Integer value_at(w::TermId site) const {
    const std::vector<Integer>& values = latest_[source_]->values;
    const auto read = regions_.inputs[source_].find(site);
    return read != regions_.inputs[source_].end() && read->second < values.size()
               ? values[read->second]
               : 0;
  }

  bool begins_at(const Derivation::Step& step, PredicateId cut, const w::Memory& memory) const {
    const std::vector<Atom>& premises = regions_.system.clauses[step.clause].premises;
    if (premises.empty() || premises[0].predicate != cut) return false;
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
  std::vector<Integer> forgotten_;                  // By Var.
  std::size_t source_ = 0;
  std::size_t next_ = 1;
};

}  // namespace

std::optional<std::vector<Integer>> inputs_of(const w::Program& program, const Graph& graph,
                                              const Regions& regions, const Derivation& derivation,
                                              const Deadline& deadline) try {
  Follower follower(program, graph, regions, derivation);
  std::vector<Integer> inputs;
  const auto input = [&](const w::InputRequest& request) {
    Integer value = request.clamped(follower.input(request));
    if (!program.terms[request.site].is_choice) inputs.push_back(value);
    return value;
  };
  w::RunHooks hooks{input,
                    [&](Node node, const w::Memory& memory) { follower.arrive(node, memory); }};
  const w::RunResult result =
      search::run_until(deadline, program, std::move(hooks), search::longest_run);
  const CheckId check = regions.system.clauses[derivation.steps.back().clause].check;
  if (result.end != w::RunResult::End::failed || result.failed != graph.checks[check])
    return std::nullopt;
  return inputs;
} catch (const OutOfTime&) {
  return std::nullopt;
}

std::optional<std::vector<Integer>> confirmed(const w::Program& program, const FailingRun& run,
                                              const Deadline& deadline) try {
  constexpr std::size_t most_added_inputs = 100'000;
  std::size_t taken = 0;
  const auto input = [&](const w::InputRequest& request) -> std::optional<Integer> {
    if (taken == run.inputs.size() + most_added_inputs) return std::nullopt;
    return request.clamped(taken++ < run.inputs.size() ? run.inputs[taken - 1] : 0);
  };
  w::RunResult result = w::Machine(program).run(input, search::longest_run, deadline);
  if (result.end != w::RunResult::End::failed || result.failed != run.check) return std::nullopt;
  return std::move(result.inputs);
} catch (const OutOfTime&) {
  return std::nullopt;
}

}  // namespace polycert
