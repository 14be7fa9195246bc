// Counterexamples of programs: everything here is a run of the interpreter.
#include <algorithm>
#include <set>

#include "analyzer/engine/search/budget.hpp"
#include "analyzer/engine/search/guesser.hpp"
#include "analyzer/engine/search/search.hpp"
#include "analyzer/frontend/while/interpreter.hpp"

namespace polycert {

namespace {

using End = w::RunResult::End;

// Throws OutOfTime.
w::RunResult run_until(const Deadline& deadline, const w::Program& program, w::RunHooks hooks,
                       std::uint64_t step_limit) {
  constexpr unsigned steps_between_clock_reads = 256;
  hooks.before = [&, before = std::move(hooks.before), steps = 0U](
                     std::uint32_t statement, const w::Memory& memory) mutable {
    if (steps++ % steps_between_clock_reads == 0) deadline.enforce();
    if (before) before(statement, memory);
  };
  return w::run(program, hooks, std::min(step_limit, search::longest_run));
}

// In statements, with the setting up.
std::uint64_t cost_of(const w::Program& program, const w::RunResult& result) {
  constexpr std::uint64_t overhead = 20;
  return result.steps + overhead + program.names.size() / 2;
}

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

class Shrinker {
 public:
  Shrinker(const w::Program& program, FailingRun& best, const Deadline& deadline)
      : program_(program), best_(best), deadline_(deadline) {}

  void shrink() {
    for (std::size_t length = inputs().size(); length > 0; length /= 2) {
      for (std::size_t at = 0; at + length <= inputs().size() && has_budget();) {
        std::vector<Integer> shorter = inputs();
        shorter.erase(shorter.begin() + at, shorter.begin() + at + length);
        if (!improves(shorter)) at += length;
      }
    }
    for (std::vector<Integer> before; before != inputs() && has_budget();) {
      before = inputs();
      for (std::size_t at = 0; at < inputs().size() && has_budget(); ++at) {
        // Inputs that are equal may have to stay so.
        if (std::ranges::count(inputs(), inputs()[at]) > 1) shrink_value(at, true);
        if (at < inputs().size()) shrink_value(at, false);
        spent_ += inputs().size();
      }
    }
  }

 private:
  static constexpr std::uint64_t budget = 2'000'000;

  const std::vector<Integer>& inputs() const { return best_.inputs; }
  bool has_budget() const { return spent_ < budget; }

  void shrink_value(std::size_t at, bool with_equal_ones) {
    const std::vector<Integer> original = inputs();
    const Integer& value = original[at];
    const auto works = [&](const Integer& smaller) {
      std::vector<Integer> changed = original;
      changed[at] = smaller;
      if (with_equal_ones) std::ranges::replace(changed, value, smaller);
      return improves(changed);
    };
    for (const std::int64_t small : {0, 1, -1, 2, -2, 3, -3, 4, 5, 6, 7, 8, 9, 10}) {
      if (abs(value) <= std::abs(small) || works(small)) return;
    }
    Integer fails = 0;
    for (Integer holds = value; abs(holds - fails) > 1 && has_budget();) {
      const Integer middle = (holds + fails) / 2;
      (works(middle) ? holds : fails) = middle;
    }
  }

  static std::pair<std::size_t, Integer> size_of(const std::vector<Integer>& values) {
    Integer sum;
    for (const Integer& value : values) sum += abs(value);
    return {values.size(), sum};
  }

  // Inputs past the candidate's end are 0.
  bool improves(const std::vector<Integer>& candidate) {
    if (!has_budget()) return false;
    w::RunHooks hooks{[&, next = std::size_t{0}](const w::InputRequest&) mutable {
      if (next == inputs().size()) return std::optional<Integer>();
      return std::optional(next++ < candidate.size() ? candidate[next - 1] : 0);
    }};
    // A change can make the run endless.
    w::RunResult result = run_until(deadline_, program_, std::move(hooks), budget / 16);
    spent_ += cost_of(program_, result) + candidate.size();
    if (result.end != End::failed || result.failed != best_.check ||
        size_of(result.inputs) >= size_of(inputs())) {
      return false;
    }
    best_.inputs = std::move(result.inputs);
    return true;
  }

  const w::Program& program_;
  FailingRun& best_;
  const Deadline& deadline_;
  std::uint64_t spent_ = 0;
};

}  // namespace

std::optional<std::vector<Integer>> inputs_of(const w::Program& program, const Graph& graph,
                                              const Regions& regions, const Derivation& derivation,
                                              const Deadline& deadline) try {
  Follower follower(program, graph, regions, derivation);
  w::RunHooks hooks{[&](const w::InputRequest& request) { return follower.input(request.site); },
                    [&](Node node, const w::Memory& memory) { follower.arrive(node, memory); }};
  w::RunResult result = run_until(deadline, program, std::move(hooks), search::longest_run);
  const CheckId check = regions.system.clauses[derivation.steps.back().clause].check;
  if (result.end != End::failed || result.failed != graph.checks[check]) return std::nullopt;
  return std::move(result.inputs);
} catch (const OutOfTime&) {
  return std::nullopt;
}

std::vector<FailingRun> random_runs(const w::Program& program, const Deadline& deadline,
                                    std::uint64_t statements) {
  constexpr std::size_t most_inputs = 1'000'000;
  std::vector<Integer> constants;
  for (const w::Term& term : program.terms) {
    if (term.kind == w::Term::Kind::number) constants.push_back(term.value);
  }
  search::Guesser guesser(std::move(constants), program.word);
  std::vector<FailingRun> runs;
  std::set<Check> failed;
  bool takes_input = true;
  try {
    for (std::uint64_t number = 1, spent = 0; spent < statements; ++number) {
      guesser.start_run(number);
      w::RunHooks hooks{[&, taken = std::size_t{0}](const w::InputRequest& request) mutable {
        return ++taken > most_inputs ? std::nullopt : std::optional(guesser.value_at(request.site));
      }};
      // A run that has taken no input is the beginning of every run, so the next one goes further.
      const std::uint64_t length =
          takes_input ? 2 * program.statements.size() + search::length_of_run(number) : statements;
      w::RunResult result = run_until(deadline, program, std::move(hooks), length);
      spent += cost_of(program, result);
      takes_input = !result.inputs.empty();
      if (result.end == End::failed && failed.insert(result.failed).second) {
        runs.push_back({result.failed, std::move(result.inputs)});
      }
      if (!takes_input && result.end != End::too_long) break;
    }
  } catch (const OutOfTime&) {
    // What was found stands.
  }
  return runs;
}

FailingRun shrink_inputs(const w::Program& program, FailingRun run, const Deadline& deadline) {
  try {
    Shrinker(program, run, deadline).shrink();
  } catch (const OutOfTime&) {
    // The best so far stands.
  }
  return run;
}

}  // namespace polycert
