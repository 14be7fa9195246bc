#include "analyzer/audit/precision.hpp"

#include <algorithm>
#include <set>

#include "analyzer/ir/inspect.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::audit {

namespace {

constexpr int most_joins = 32;
constexpr int most_tightenings = 24;
constexpr std::size_t most_paired_variables = 4;

class PrecisionSearch {
 public:
  PrecisionSearch(Oracle& oracle, const PrecisionQuestion& question)
      : oracle_(oracle),
        question_(question),
        variables_(as_expressions(question.vars)),
        outputs_(question.step.after(variables_)) {}

  Precision judge() {
    if (question_.result.is_bottom()) return verdict_;
    if (const std::optional<State> cover = cover_from_below()) {
      if (is_better(*cover)) return verdict_;
    }
    if (reached_.empty()) return verdict_;
    for (const LinearForm& form : directions()) {
      if (has_slack(form)) break;
    }
    return verdict_;
  }

 private:
  // Asks for a state that the step reaches and in which `condition` holds.
  Answer reach(const Expr& condition) {
    Witness witness = oracle_.find(question_.step.escapes(!condition), outputs_, Effort::brief);
    if (witness.exists()) reached_.push_back(std::move(witness.values));
    verdict_.is_decided &= witness.answer != Answer::unknown;
    return witness.answer;
  }

  // Joins reached states until they cover all; nothing once they include the result. The widening
  // changes nothing where chains are finite, and elsewhere leaves the bounds to `has_slack`.
  std::optional<State> cover_from_below() {
    State cover = question_.top;
    cover.make_bottom();
    for (int round = 0; round < most_joins; ++round) {
      const Answer answer = reach(!cover.formula());
      if (answer != Answer::sat)
        return answer == Answer::unsat ? std::optional(cover) : std::nullopt;
      State larger = cover;
      larger.join(abstraction_of(question_.top, question_.vars, reached_.back()));
      cover.widen(larger, {});
      if (cover.includes(question_.result)) return std::nullopt;
    }
    verdict_.is_decided = false;
    return std::nullopt;
  }

  // `sound` covers what the step reaches.
  bool is_better(State sound) {
    if (question_.universe) {
      const Expr extra = *question_.universe && question_.result.formula() && !sound.formula();
      Witness witness = oracle_.find(extra, variables_, Effort::brief);
      verdict_.is_decided &= witness.answer != Answer::unknown;
      if (!witness.exists()) return false;
      verdict_.spurious = std::move(witness.values);
    }
    sound.meet(question_.result);
    sound.reduce();
    verdict_.better = std::move(sound);
    verdict_.is_decided = true;
    return true;
  }

  std::set<LinearForm> directions() const {
    std::set<LinearForm> forms;
    const auto add = [&](const LinearForm& form) { forms.insert({form, -form}); };
    const std::vector<Var>& vars = question_.vars;
    for (const Var var : vars) {
      add(LinearForm::variable(var));
      for (const Var other : vars) {
        if (other >= var || vars.size() > most_paired_variables) break;
        add(LinearForm::variable(var) + LinearForm::variable(other));
        add(LinearForm::variable(var) - LinearForm::variable(other));
      }
    }
    for (Constraint& face : question_.result.facts().constraints) {
      face.form.set_constant(0);
      if (std::ranges::includes(vars, face.form.variables())) forms.insert(-face.form);
    }
    return forms;
  }

  // A form that passes this value is taken to have no bound: no bound that is made of the step's
  // constants can be as large.
  const Integer& horizon() {
    if (horizon_ == 0) {
      std::size_t bits = 0;
      for_each_node(formula_with({question_.step.possible, question_.step.value}),
                    [&](const Expr& e) { bits = std::max(bits, e.value().bits()); });
      horizon_ = Integer::power_of_two(3 * bits + 16);
    }
    return horizon_;
  }

  Integer highest_reached(const LinearForm& form) const {
    std::optional<Integer> highest;
    for (const std::vector<Integer>& state : reached_) {
      Integer sum;
      for (std::size_t i = 0; i < state.size(); ++i) {
        sum += form.coefficient(question_.vars[i]) * state[i];
      }
      if (!highest || *highest < sum) highest = sum;
    }
    return *highest;
  }

  Answer attains(const LinearForm& form, const Integer& value) {
    if (highest_reached(form) >= value) return Answer::sat;
    return reach(to_expr(Constraint::at_least(form, value)));
  }

  State kept_below(const LinearForm& form, const Integer& limit) const {
    State state = question_.result;
    state.constrain({{Constraint::at_most(form, limit - 1)}, {}});
    return state;
  }

  bool has_slack(const LinearForm& form) {
    const std::optional<Integer> bound = question_.result.bounds(form).upper;
    const Integer limit = bound ? *bound : horizon();
    if (highest_reached(form) >= limit || kept_below(form, limit).includes(question_.result) ||
        attains(form, limit) != Answer::unsat) {
      return false;
    }
    if (!is_better(kept_below(form, limit))) return false;
    is_better(kept_below(form, tightened(form, limit)));
    return true;
  }

  // Exponential search, then bisection. The step reaches neither `limit` nor the result.
  Integer tightened(const LinearForm& form, Integer limit) {
    Integer stride = 1;
    for (int round = 0; round < most_tightenings; ++round) {
      const Integer reached = highest_reached(form);
      if (reached + 1 >= limit) break;
      const Integer guess = std::min(reached + stride, floor_div(reached + limit, 2));
      const Answer answer = attains(form, guess);
      if (answer == Answer::unknown) break;
      if (answer == Answer::unsat) limit = guess;
      if (stride < limit - reached) stride *= stride + 1;
    }
    return limit;
  }

  Oracle& oracle_;
  const PrecisionQuestion& question_;
  const std::vector<Expr> variables_;
  const std::vector<Expr> outputs_;
  std::vector<std::vector<Integer>> reached_;
  Integer horizon_;
  Precision verdict_;
};

}  // namespace

Precision find_better_value(Oracle& oracle, const PrecisionQuestion& question) {
  return PrecisionSearch(oracle, question).judge();
}

State abstraction_of(const State& top, std::span<const Var> vars,
                     const std::vector<Integer>& values) {
  Facts facts;
  for (std::size_t i = 0; i < vars.size(); ++i) {
    facts.constraints.push_back(Constraint::equal(LinearForm::variable(vars[i]), values[i]));
  }
  State state = top;
  state.constrain(facts);
  return state;
}

std::vector<Expr> as_expressions(std::span<const Var> vars) {
  std::vector<Expr> list;
  for (const Var var : vars) list.push_back(Expr::variable(var));
  return list;
}

}  // namespace polycert::audit
