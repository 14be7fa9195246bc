#include "analyzer/engines/bmc.hpp"

#include <deque>
#include <map>

#include "analyzer/ir/instances.hpp"
#include "analyzer/logic/small_models.hpp"

namespace polycert::search {

namespace {

// A derivation is a tree. A slot is a place in that tree, and its i-th child holds the i-th premise
// of whichever clause is used there. Only one is, so all clauses of a slot share its variables, and
// linear clauses unroll into a chain.
class Unrolling {
 public:
  Unrolling(const ClauseSystem& system, Smt& smt, const Deadline& deadline)
      : system_(system),
        deadline_(deadline),
        solver_(smt, deadline),
        deriving_(system.predicates.size() + 1) {
    for (const Predicate& predicate : system.predicates) {
      most_parameters_ = std::max<Var>(most_parameters_, predicate.parameters.size());
    }
    for (ClauseId id = 0; id < system.clauses.size(); ++id) {
      const Clause& clause = system.clauses[id];
      deriving_[clause.head ? clause.head->predicate : falsity()].push_back(id);
      most_variables_ = std::max<Var>(most_variables_, clause.variables.size());
    }
  }

  std::optional<Derivation> search(std::size_t most_copies) {
    Goal& root = goal_at(slots_.emplace_back(new_slot()), falsity());
    solver_.add(root.is_used);
    for (copies_ = 0; copies_ <= most_copies + deriving_.back().size();) {
      std::vector<Expr> unused;
      for (const Goal* goal : frontier_) unused.push_back(!goal->is_used);
      const Answer answer = solver_.check(unused);
      if (answer == Answer::sat) return smallest_derivation(root, unused);
      if (answer == Answer::unknown || next_variable_ >= bound_variables) break;
      // Every derivation uses a goal of the core, so the others can wait.
      std::vector<Goal*> needed;
      for (const std::size_t place : solver_.core()) {
        needed.push_back(std::exchange(frontier_[place], nullptr));
      }
      if (needed.empty()) break;
      std::erase(frontier_, nullptr);
      for (Goal* goal : needed) expand(*goal);
    }
    return std::nullopt;
  }

 private:
  struct Slot;
  struct Goal;
  struct Option {
    ClauseId clause;
    Expr is_chosen;
    std::vector<const Goal*> premises;
  };
  struct Goal {
    Slot* slot;
    PredicateId predicate;
    Expr is_used;
    std::vector<Option> options;
  };
  struct Slot {
    Var parameters;  // The first of them.
    Var variables;
    std::map<PredicateId, Goal> goals;
    std::vector<Slot*> children;
  };

  PredicateId falsity() const { return system_.predicates.size(); }
  Var allocate(Var count) { return std::exchange(next_variable_, next_variable_ + count); }
  Expr new_flag() { return Expr::variable(allocate(1), Sort::boolean); }
  Slot new_slot() { return {allocate(most_parameters_), allocate(most_variables_)}; }

  Goal& goal_at(Slot& slot, PredicateId predicate) {
    const auto [at, is_new] = slot.goals.try_emplace(predicate, Goal{&slot, predicate, new_flag()});
    if (is_new) frontier_.push_back(&at->second);
    return at->second;
  }

  void expand(Goal& goal) {
    deadline_.enforce();
    Slot& slot = *goal.slot;
    const std::vector<ClauseId>& ids = deriving_[goal.predicate];
    std::vector<Clause> clauses;
    clauses.reserve(ids.size());
    for (const ClauseId id : ids) clauses.push_back(system_.clauses[id]);
    std::vector<Expr> choices{!goal.is_used};
    for (const Clause& clause : shifted(std::move(clauses), slot.variables)) {
      Option& option = goal.options.emplace_back(Option{ids[goal.options.size()], new_flag()});
      std::vector<Expr> demands{clause.constraint};
      if (clause.head) demands.push_back(arguments_are(*clause.head, slot.parameters));
      for (const Atom& premise : clause.premises) {
        const std::size_t place = option.premises.size();
        if (place == slot.children.size())
          slot.children.push_back(&slots_.emplace_back(new_slot()));
        Slot& child = *slot.children[place];
        demands.push_back(
            option.premises.emplace_back(&goal_at(child, premise.predicate))->is_used);
        demands.push_back(arguments_are(premise, child.parameters));
      }
      solver_.add(!option.is_chosen || all_of(std::move(demands)));
      choices.push_back(option.is_chosen);
    }
    solver_.add(any_of(std::move(choices)));
    copies_ += ids.size();
  }

  // Keeps the first model's choice of clauses, and tries briefly for smaller values.
  Derivation smallest_derivation(const Goal& root, const std::vector<Expr>& unused) {
    constexpr double seconds_for_smaller_values = 0.2;
    std::vector<std::pair<const Slot*, const Option*>> steps;
    collect(root, steps);
    const auto read_model = [&] {
      Derivation derivation;
      for (const auto& [slot, option] : steps) {
        derivation.steps.push_back(
            {option->clause,
             solver_.values(system_.clauses[option->clause].variables, slot->variables)});
      }
      return derivation;
    };
    Derivation first = read_model();
    std::vector<Expr> integers;
    bool has_large_value = false;
    solver_.add(all_of(unused));
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const auto& [slot, option] = steps[i];
      solver_.add(option->is_chosen);
      const std::vector<ExprType>& sorts = system_.clauses[option->clause].variables;
      for (Var var = 0; var < sorts.size(); ++var) {
        if (sorts[var] == Sort::integer) integers.push_back(Expr::variable(slot->variables + var));
        has_large_value |= abs(first.steps[i].values[var]) > 100;
      }
    }
    if (!has_large_value) return first;
    solver_.set_deadline(deadline_.share(0.5).within(seconds_for_smaller_values));
    return check_preferring_small(solver_, integers, magnitudes()) == Answer::sat ? read_model()
                                                                                  : first;
  }

  void collect(const Goal& goal, std::vector<std::pair<const Slot*, const Option*>>& steps) {
    const Option& chosen = *std::ranges::find_if(
        goal.options, [&](const Option& option) { return solver_.value(option.is_chosen) == 1; });
    for (const Goal* premise : chosen.premises) collect(*premise, steps);
    steps.emplace_back(goal.slot, &chosen);
  }

  const ClauseSystem& system_;
  const Deadline& deadline_;
  Solver solver_;
  std::vector<std::vector<ClauseId>> deriving_;  // By predicate, then the queries.
  Var most_parameters_ = 0;
  Var most_variables_ = 0;
  Var next_variable_ = 0;
  std::size_t copies_ = 0;
  std::deque<Slot> slots_;
  std::vector<Goal*> frontier_;  // Not yet expanded.
};

}  // namespace

std::optional<Derivation> unroll(const ClauseSystem& system, Smt& smt, std::size_t most_copies,
                                 const Deadline& deadline) {
  return Unrolling(system, smt, deadline).search(most_copies);
}

}  // namespace polycert::search
