// The reduced cardinal power of Cousot and Cousot, "Systematic Design of Program Analysis
// Frameworks" (1979): one abstract value for each valuation of some predicates. A predicate splits
// the cases only while all its variables are in use, that is, mentioned since they were last
// forgotten. So a formula never mentions a dead variable.
#include "analyzer/domains/cardinal_power.hpp"

#include <cassert>
#include <set>

#include "analyzer/domains/cases.hpp"
#include "analyzer/domains/catalog.hpp"
#include "analyzer/domains/conditions.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

struct Predicate {
  Expr condition;
  std::vector<Var> vars;
};

// The condition made total: it is false where it would divide by zero.
Predicate total(const Expr& condition) {
  assert(condition.sort() == Sort::boolean);
  Expr defined;
  for_each_node(condition, [&](const Expr& e) {
    if (e.is_division()) defined = defined && !equal(e[1], Expr::number(0));
  });
  return {defined && condition, variables_of(condition)};
}

// Knows only whether there is a state.
struct Reachability {
  bool is_reached = true;

  bool is_bottom() const { return !is_reached; }
  bool includes(const Reachability& other) const { return is_reached || !other.is_reached; }
  void make_bottom() { is_reached = false; }
  void join(const Reachability& other) { is_reached |= other.is_reached; }
  void meet(const Reachability& other) { is_reached &= other.is_reached; }
  void widen(const Reachability& larger, const Thresholds& /*thresholds*/) { join(larger); }
  void assign(Var /*var*/, const Expr& /*value*/) {}
  void assume(const Expr& /*comparison*/) {}
  void constrain(const Facts& /*facts*/) {}
  void forget(std::span<const Var> /*vars*/) {}
  Interval bounds(const LinearForm& /*form*/) const { return {}; }
  Facts facts() const { return {}; }
};

// By predicate: its truth value, or nothing while it is not in use.
using Valuation = std::vector<std::optional<bool>>;

class Power : public Cases<Valuation> {
 public:
  Power(std::vector<Predicate> predicates, const State& top)
      : Cases(Valuation(predicates.size()), top),
        predicates_(std::make_shared<const std::vector<Predicate>>(std::move(predicates))) {}

  bool includes(const Power& other) const {
    return aligned(other).Cases::includes(other.aligned(*this));
  }
  void join(const Power& other) { Cases::join(align_with(other)); }
  void meet(const Power& other) { Cases::meet(align_with(other)); }
  void widen(const Power& larger, const Thresholds& thresholds) {
    Power both = align_with(larger);
    both.Cases::join(*this);
    Cases::widen(both, thresholds);
  }

  void assign(Var var, const Expr& e) {
    add_used(variables_of(e));
    add_used({&var, 1});
    transfer({&var, 1}, [&](State& state) { state.assign(var, e); });
  }
  void assume(const Expr& e) {
    add_used(variables_of(e));
    transfer({}, [&](State& state) { state.assume(e); });
  }
  void constrain(const Facts& facts) {
    for (const Constraint& constraint : facts.constraints) add_used(constraint.form.variables());
    for (const Congruence& congruence : facts.congruences) add_used(congruence.form.variables());
    transfer({}, [&](State& state) { state.constrain(facts); });
  }
  void forget(std::span<const Var> vars) {
    std::size_t dropped = 0;
    for (const Var var : vars) dropped += used_.erase(var);
    if (dropped == 0) return Cases::forget(vars);
    transfer(vars, [&](State& state) { state.forget(vars); });
  }
  void reduce() {
    transfer({}, [](State& state) { state.reduce(); });
  }

  Expr formula() const {
    std::vector<Expr> parts;
    for (const auto& [valuation, state] : cases_) {
      parts.push_back(unimplied_literals(valuation, state) && state.formula());
    }
    return any_of(std::move(parts));
  }

  std::string describe(const Vocabulary& vocabulary) const {
    std::string text;
    for (const auto& [valuation, state] : cases_) {
      const Expr condition = condition_of(valuation);
      if (condition.is_true()) return state.describe(vocabulary);
      const std::string own = state.describe(vocabulary);
      text +=
          " | (" + to_infix(condition, vocabulary.names) + (own == "true" ? "" : ": " + own) + ")";
    }
    return text.empty() ? "false" : text.substr(3);
  }

 private:
  // A case on its way through a statement. The domain may be unable to hold the predicates, so
  // `relational` takes the same steps in a relational one, to tell which valuations can come out.
  struct Pair {
    State state;
    State relational;

    bool is_bottom() const { return state.is_bottom() || relational.is_bottom(); }
    void require(const Expr& condition) {
      polycert::assume(state, condition);
      polycert::assume(relational, condition);
    }
  };

  Expr literal(std::size_t index, bool holds) const {
    const Expr& condition = (*predicates_)[index].condition;
    return holds ? condition : !condition;
  }
  Expr condition_of(const Valuation& valuation) const {
    std::vector<Expr> literals;
    for (std::size_t i = 0; i < valuation.size(); ++i) {
      if (valuation[i]) literals.push_back(literal(i, *valuation[i]));
    }
    return all_of(std::move(literals));
  }
  // The literals of the valuation that the state does not entail.
  Expr unimplied_literals(const Valuation& valuation, const State& state) const {
    std::vector<Expr> literals = conjuncts_of(condition_of(valuation));
    std::erase_if(literals,
                  [&](const Expr& one) { return constraint_of(one) && entails(state, one); });
    return all_of(std::move(literals));
  }

  // Returns whether a variable of a predicate has come into use.
  bool add_used(std::span<const Var> vars) {
    const std::size_t before = used_.size();
    for (const Var var : vars) {
      for (const Predicate& predicate : *predicates_) {
        if (std::ranges::binary_search(predicate.vars, var)) used_.insert(var);
      }
    }
    return used_.size() > before;
  }
  void use(const std::vector<Var>& vars) {
    if (add_used(vars)) transfer({}, [](State&) {});
  }
  Power aligned(const Power& other) const {
    assert(predicates_->size() == other.predicates_->size());
    Power result = *this;
    result.use({other.used_.begin(), other.used_.end()});
    return result;
  }
  // Splits both by the same predicates: this one in place, and the other in the copy returned.
  Power align_with(const Power& other) {
    *this = aligned(other);
    return other.aligned(*this);
  }

  void transfer(std::span<const Var> written, const std::function<void(State&)>& step) {
    const auto is_written = [&](Var var) {
      return std::ranges::find(written, var) != written.end();
    };
    for (const auto& [before, state] : std::exchange(cases_, {})) {
      Pair pair{state, default_domain()};
      pair.relational.constrain(state.facts());
      pair.require(condition_of(before));
      step(pair.state);
      step(pair.relational);
      Valuation valuation = before;
      for (std::size_t i = 0; i < valuation.size(); ++i) {
        if (std::ranges::any_of((*predicates_)[i].vars, is_written)) valuation[i].reset();
      }
      pair.require(condition_of(valuation));
      split(pair, valuation, 0);
    }
  }

  // Decides each predicate from `next` on that is in use and has no value.
  void split(const Pair& pair, Valuation& valuation, std::size_t next) {
    if (pair.is_bottom()) return;
    while (next < valuation.size() &&
           (valuation[next] || !std::ranges::includes(used_, (*predicates_)[next].vars))) {
      ++next;
    }
    if (next == valuation.size()) return add(valuation, pair.state);
    for (const bool holds : {true, false}) {
      Pair side = pair;
      side.require(literal(next, holds));
      valuation[next] = holds;
      split(side, valuation, next + 1);
    }
    valuation[next].reset();
  }

  std::shared_ptr<const std::vector<Predicate>> predicates_;
  std::set<Var> used_;
};

}  // namespace

State cardinal_power(const std::vector<Expr>& predicates, const State& top) {
  std::vector<Predicate> splitting;
  for (const Expr& condition : predicates) {
    if (!variables_of(condition).empty()) splitting.push_back(total(condition));
  }
  return State(Power(std::move(splitting), top));
}

State predicates_domain(const std::vector<Expr>& predicates) {
  return cardinal_power(predicates, State(Reachability()));
}

}  // namespace polycert
