#include "analyzer/engines/simulation/simulation.hpp"

#include <algorithm>

#include "analyzer/engines/search_limits.hpp"
#include "analyzer/engines/simulation/step_function.hpp"

namespace polycert::search {

namespace {

std::vector<Integer> constants_of(const ClauseSystem& system) {
  std::vector<Expr> constraints;
  for (const Clause& clause : system.clauses) constraints.push_back(clause.constraint);
  std::vector<Integer> constants;
  for_each_node(Expr::make(Op::conjunction, std::move(constraints)), [&](const Expr& e) {
    if (e.op() == Op::number) constants.push_back(e.value());
  });
  return constants;
}

// Runs record nothing. The one that fails is made again, from its seed.
class Simulation {
 public:
  explicit Simulation(const ClauseSystem& system)
      : system_(system),
        generator_(constants_of(system), {}),
        leaving_(system.predicates.size() + 1),
        functions_(system.clauses.size()) {
    for (ClauseId id = 0; id < system.clauses.size(); ++id) {
      const Clause& clause = system.clauses[id];
      if (clause.premises.size() > 1 || has_array(clause.variables)) continue;
      leaving_[clause.premises.empty() ? start() : clause.premises[0].predicate].push_back(id);
    }
  }

  std::optional<Derivation> search(std::uint64_t most_steps, const Deadline& deadline) {
    // Runs that get nowhere mean constraints that guessing does not meet.
    constexpr std::uint64_t cost_of_run = 100;
    constexpr std::uint64_t most_runs = 20'000;
    for (std::uint64_t number = 1; steps_ < most_steps && number <= most_runs; ++number) {
      const std::uint64_t steps_before = steps_;
      if (run(number, most_steps - steps_, deadline, nullptr)) {
        deadline.extend_turn();
        Derivation derivation;
        derivation.steps.reserve(steps_ - steps_before);
        run(number, most_steps - steps_before, deadline, &derivation);
        return derivation;
      }
      if (!has_chosen_) break;
      steps_ += cost_of_run;
    }
    return std::nullopt;
  }

 private:
  PredicateId start() const { return system_.predicates.size(); }

  bool run(std::uint64_t number, std::uint64_t most_steps, const Deadline& deadline,
           Derivation* record) {
    constexpr std::uint64_t steps_between_clock_reads = 256;
    generator_.start_run(number);
    has_chosen_ = false;
    PredicateId place = start();
    std::vector<Integer> arguments;
    std::size_t size = 0;
    for (std::uint64_t length = 0; length < most_steps && size < largest_derivation; ++length) {
      // A run without a choice is the only one, so it may be as long as it likes.
      if (has_chosen_ && length >= length_of_run(number)) break;
      if (length % steps_between_clock_reads == 0) deadline.enforce();
      ++steps_;
      const std::optional<ClauseId> id = next_clause(place, arguments, deadline);
      if (!id) break;
      const Clause& clause = system_.clauses[*id];
      if (record) record->steps.push_back(functions_[*id]->instance());
      if (clause.is_query()) return true;
      size += size_of_step(clause.variables.size());
      place = clause.head->predicate;
      functions_[*id]->copy_head(arguments);
    }
    return false;
  }

  // A query, if one applies.
  std::optional<ClauseId> next_clause(PredicateId place, const std::vector<Integer>& arguments,
                                      const Deadline& deadline) {
    constexpr int attempts = 4;
    enabled_.clear();
    for (int attempt = 0; attempt < attempts && enabled_.empty(); ++attempt) {
      for (const ClauseId id : leaving_[place]) {
        std::optional<StepFunction>& function = functions_[id];
        if (!function) function.emplace(system_.clauses[id], id, deadline);
        const bool applies = function->apply(arguments, generator_);
        has_chosen_ |= function->has_guessed();
        if (applies && system_.clauses[id].is_query()) return id;
        if (applies) enabled_.push_back(id);
      }
    }
    if (enabled_.empty()) return std::nullopt;
    if (enabled_.size() == 1) return enabled_[0];
    has_chosen_ = true;
    return enabled_[generator_.choice_at(place, enabled_.size())];
  }

  const ClauseSystem& system_;
  InputGenerator generator_;
  std::vector<std::vector<ClauseId>> leaving_;  // By premise, then the clauses that have none.
  std::vector<std::optional<StepFunction>> functions_;
  std::vector<ClauseId> enabled_;
  std::uint64_t steps_ = 0;
  bool has_chosen_ = false;
};

}  // namespace

std::optional<Derivation> simulate(const ClauseSystem& system, std::uint64_t most_steps,
                                   const Deadline& deadline) try {
  return Simulation(system).search(most_steps, deadline);
} catch (const OutOfTime&) {
  return std::nullopt;
}

}  // namespace polycert::search
