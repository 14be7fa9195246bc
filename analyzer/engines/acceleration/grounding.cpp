#include "analyzer/engines/acceleration/grounding.hpp"

#include <set>

#include "analyzer/engines/search_limits.hpp"
#include "analyzer/ir/linear_expr.hpp"
#include "analyzer/logic/small_models.hpp"

namespace polycert::search {

namespace {

Integer largest(const Valuation& point) {
  Integer magnitude;
  for (const Integer& value : point) magnitude = std::max(magnitude, abs(value));
  return magnitude;
}

// Each member returns false once the derivation is known to be too large.
class Grounding {
 public:
  Grounding(const ReachedSets& reached, Detail detail, Solver& solver, const Deadline& deadline)
      : reached_(reached), detail_(detail), solver_(solver), deadline_(deadline) {}

  bool derive(const Reached& fact, const Valuation& arguments) {
    const std::optional<Atom>& head = reached_.clause(fact.rule).head;
    if (head && derived_.contains({head->predicate, arguments})) return true;
    const Valuation values = instance(fact, arguments);
    if (!fits(size_of(fact, values)) || !derive_premises(fact, values, {}) || !play(fact, values)) {
      return false;
    }
    if (head) derived_.emplace(head->predicate, arguments);
    return true;
  }

  Derivation result() { return std::move(derivation_); }

 private:
  bool fits(const Integer& more) const { return more + size_ <= largest_derivation; }

  Valuation instance(const Reached& fact, const Valuation& arguments) {
    Facts conditions = reached_.conditions(fact);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      conditions.constraints.push_back(Constraint::equal(fact.cube.head[i], arguments[i]));
    }
    const Scope scope(solver_);
    solver_.add(to_expr(conditions));
    Valuation values = solution(fact, solver_.check());
    // Small values mean short loops, here and in the sources.
    Forms wanted_small;
    for (const Forms& premise : fact.cube.premises)
      wanted_small.insert(wanted_small.end(), premise.begin(), premise.end());
    if (const AcceleratedLoop* loop = reached_.loop(fact.rule)) {
      wanted_small.push_back(LinearForm::variable(loop->stride.size()));
    } else if (largest(values_at(wanted_small, values)) <= largest(arguments)) {
      return values;
    }
    std::vector<Expr> terms;
    for (const LinearForm& form : wanted_small) terms.push_back(to_expr(form));
    return solution(fact, check_preferring_small(solver_, terms, magnitudes()));
  }

  // There is one, so only the deadline keeps the solver from it.
  Valuation solution(const Reached& fact, Answer answer) {
    if (answer != Answer::sat) throw OutOfTime();
    return solver_.values(std::vector<ExprType>(fact.cube.model.size(), Sort::integer));
  }

  bool derive_premises(const Reached& fact, const Valuation& values,
                       std::optional<std::size_t> except) {
    for (std::size_t i = 0; i < fact.sources.size(); ++i) {
      if (i == except) continue;
      if (!derive(reached_.facts[fact.sources[i]], values_at(fact.cube.premises[i], values)))
        return false;
    }
    return true;
  }

  // A lower bound.
  Integer size_of(const Reached& fact, const Valuation& values) const {
    const AcceleratedLoop* loop = reached_.loop(fact.rule);
    if (!loop) return size_of_step(reached_.clause(fact.rule).variables.size());
    Integer round = 0;
    for (const ReachedId id : loop->cycle) {
      const RuleId rule = reached_.facts[id].rule;
      round += size_of_step(reached_.loop(rule) ? 0 : reached_.clause(rule).variables.size());
    }
    return detail_ == Detail::abridged ? round : round * values[loop->stride.size()];
  }

  // Writes the steps of one instance of a fact's cube, whose premises are derived.
  bool play(const Reached& fact, const Valuation& values) {
    constexpr std::size_t steps_between_clock_reads = 1024;
    const Integer size = size_of(fact, values);
    if (!fits(size)) return false;
    if (const AcceleratedLoop* loop = reached_.loop(fact.rule)) return play_rounds(*loop, values);
    const std::size_t count = reached_.clause(fact.rule).variables.size();
    derivation_.steps.push_back({fact.rule, {values.begin(), values.begin() + count}});
    size_ += size;
    steps_ += 1;
    if (derivation_.steps.size() % steps_between_clock_reads == 0) deadline_.enforce();
    return true;
  }

  bool play_rounds(const AcceleratedLoop& loop, Valuation values) {
    const Integer rounds = values[loop.stride.size()];
    for (Integer done = 0; done < rounds;) {
      const Integer steps_before = steps_;
      if (!play_round(loop, values)) return false;
      const Integer skipped =
          detail_ == Detail::abridged && done == 0 && rounds > 2 ? rounds - 2 : 0;
      steps_ += skipped * (steps_ - steps_before);
      done += skipped + 1;
      for (Var var = 0; var < loop.stride.size(); ++var)
        values[var] += loop.stride[var] * (skipped + 1);
    }
    // A round of a program's loop takes at least its test, one statement and the jump back.
    return steps_ * 3 <= longest_run;
  }

  bool play_round(const AcceleratedLoop& loop, const Valuation& values) {
    auto next = values.begin();
    for (const ReachedId id : loop.cycle) {
      const Reached& fact = reached_.facts[id];
      const Valuation part(next, next + fact.cube.model.size());
      next += part.size();
      if (!derive_premises(fact, part, fact.main_premise()) || !play(fact, part)) return false;
    }
    return true;
  }

  const ReachedSets& reached_;
  Detail detail_;
  Solver& solver_;
  const Deadline& deadline_;
  Derivation derivation_;
  Integer size_;
  Integer steps_;  // With those left out.
  std::set<std::pair<PredicateId, Valuation>> derived_;
};

}  // namespace

std::optional<Derivation> ground(const ReachedSets& reached, const Reached& query, Detail detail,
                                 Solver& solver, const Deadline& deadline) {
  Grounding grounding(reached, detail, solver, deadline);
  if (!grounding.derive(query, {})) return std::nullopt;
  return grounding.result();
}

}  // namespace polycert::search
