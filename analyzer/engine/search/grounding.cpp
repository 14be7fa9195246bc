#include "analyzer/engine/search/grounding.hpp"

#include <set>

#include "analyzer/engine/search/budget.hpp"
#include "analyzer/engine/search/wishes.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::search {

namespace {

Integer largest(const Point& point) {
  Integer magnitude;
  for (const Integer& value : point) magnitude = std::max(magnitude, abs(value));
  return magnitude;
}

// Each member returns false once the derivation is known to be too large.
class Grounding {
 public:
  Grounding(const History& history, Detail detail, Solver& solver, const Deadline& deadline)
      : history_(history), detail_(detail), solver_(solver), deadline_(deadline) {}

  bool derive(const Fact& fact, const Point& arguments) {
    const std::optional<Atom>& head = history_.clause(fact.rule).head;
    if (head && derived_.contains({head->predicate, arguments})) return true;
    const Point values = instance(fact, arguments);
    if (!fits(size_of(fact, values)) || !derive_premises(fact, values, {}) || !play(fact, values)) {
      return false;
    }
    if (head) derived_.emplace(head->predicate, arguments);
    return true;
  }

  Derivation result() { return std::move(derivation_); }

 private:
  bool fits(const Integer& more) const { return more + size_ <= largest_derivation; }

  Point instance(const Fact& fact, const Point& arguments) {
    Facts conditions = history_.conditions(fact);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      conditions.constraints.push_back(Constraint::equal(fact.cube.head[i], arguments[i]));
    }
    const Scope scope(solver_);
    solver_.add(to_expr(conditions));
    Point values = solution(fact, solver_.check());
    // Small values mean short loops, here and in the sources.
    Forms wanted_small;
    for (const Forms& premise : fact.cube.premises)
      wanted_small.insert(wanted_small.end(), premise.begin(), premise.end());
    if (const Shortcut* shortcut = history_.shortcut(fact.rule)) {
      wanted_small.push_back(LinearForm::variable(shortcut->stride.size()));
    } else if (largest(values_at(wanted_small, values)) <= largest(arguments)) {
      return values;
    }
    std::vector<Expr> terms;
    for (const LinearForm& form : wanted_small) terms.push_back(to_expr(form));
    return solution(fact, check_preferring_small(solver_, terms, magnitudes()));
  }

  // There is one, so only the deadline keeps the solver from it.
  Point solution(const Fact& fact, Answer answer) {
    if (answer != Answer::sat) throw OutOfTime();
    return solver_.values(std::vector(fact.cube.model.size(), Sort::integer));
  }

  bool derive_premises(const Fact& fact, const Point& values, std::optional<std::size_t> except) {
    for (std::size_t i = 0; i < fact.sources.size(); ++i) {
      if (i == except) continue;
      if (!derive(history_.facts[fact.sources[i]], values_at(fact.cube.premises[i], values)))
        return false;
    }
    return true;
  }

  // A lower bound.
  Integer size_of(const Fact& fact, const Point& values) const {
    const Shortcut* shortcut = history_.shortcut(fact.rule);
    if (!shortcut) return size_of_step(history_.clause(fact.rule).variables.size());
    Integer round = 0;
    for (const FactId id : shortcut->cycle) {
      const RuleId rule = history_.facts[id].rule;
      round += size_of_step(history_.shortcut(rule) ? 0 : history_.clause(rule).variables.size());
    }
    return detail_ == Detail::abridged ? round : round * values[shortcut->stride.size()];
  }

  // Writes the steps of one instance of a fact's cube, whose premises are derived.
  bool play(const Fact& fact, const Point& values) {
    constexpr std::size_t steps_between_clock_reads = 1024;
    const Integer size = size_of(fact, values);
    if (!fits(size)) return false;
    if (const Shortcut* shortcut = history_.shortcut(fact.rule))
      return play_rounds(*shortcut, values);
    const std::size_t count = history_.clause(fact.rule).variables.size();
    derivation_.steps.push_back({fact.rule, {values.begin(), values.begin() + count}});
    size_ += size;
    steps_ += 1;
    if (derivation_.steps.size() % steps_between_clock_reads == 0) deadline_.enforce();
    return true;
  }

  bool play_rounds(const Shortcut& shortcut, Point values) {
    const Integer rounds = values[shortcut.stride.size()];
    for (Integer done = 0; done < rounds;) {
      const Integer steps_before = steps_;
      if (!play_round(shortcut, values)) return false;
      const Integer skipped =
          detail_ == Detail::abridged && done == 0 && rounds > 2 ? rounds - 2 : 0;
      steps_ += skipped * (steps_ - steps_before);
      done += skipped + 1;
      for (Var var = 0; var < shortcut.stride.size(); ++var)
        values[var] += shortcut.stride[var] * (skipped + 1);
    }
    // A round of a program's loop takes at least its test, one statement and the jump back.
    return steps_ * 3 <= longest_run;
  }

  bool play_round(const Shortcut& shortcut, const Point& values) {
    auto next = values.begin();
    for (const FactId id : shortcut.cycle) {
      const Fact& fact = history_.facts[id];
      const Point part(next, next + fact.cube.model.size());
      next += part.size();
      if (!derive_premises(fact, part, fact.main_premise()) || !play(fact, part)) return false;
    }
    return true;
  }

  const History& history_;
  Detail detail_;
  Solver& solver_;
  const Deadline& deadline_;
  Derivation derivation_;
  Integer size_;
  Integer steps_;  // With those left out.
  std::set<std::pair<PredicateId, Point>> derived_;
};

}  // namespace

std::optional<Derivation> ground(const History& history, const Fact& query, Detail detail,
                                 Solver& solver, const Deadline& deadline) {
  Grounding grounding(history, detail, solver, deadline);
  if (!grounding.derive(query, {})) return std::nullopt;
  return grounding.result();
}

}  // namespace polycert::search
