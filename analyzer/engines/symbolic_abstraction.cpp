#include "analyzer/engines/symbolic_abstraction.hpp"

#include <set>

#include "analyzer/domains/conditions.hpp"
#include "analyzer/domains/ranges.hpp"
#include "analyzer/domains/value_lattice.hpp"
#include "analyzer/ir/linear_expr.hpp"
#include "analyzer/logic/all_models.hpp"
#include "analyzer/transforms/slicing.hpp"

namespace polycert {

namespace {

// A hard product must not take the time of the whole analysis.
constexpr double seconds_per_command = 2;

class Abstraction {
 public:
  Abstraction(const Expr& formula, const std::vector<Var>& vars, const State& top, Smt& smt,
              const Deadline& deadline)
      : vars_(vars), top_(top), solver_(smt, deadline), reached_(top) {
    solver_.add(formula);
    reached_.make_bottom();
  }

  State best() {
    State cover = reached_;
    for (int models = 0;; ++models) {
      std::optional<State> outside;
      if (find_outside(cover, outside) == Answer::unknown) return proved_part();
      if (!outside) return reached_.includes(cover) ? cover : tightened(cover);
      reached_.join(*outside);
      remember_directions();
      outside->join(cover);
      if (models < models_before_widening) {
        cover = *outside;
      } else {
        cover.widen(*outside, {});
      }
    }
  }

 private:
  Answer find_outside(const State& cover, std::optional<State>& outside) {
    const Scope scope(solver_);
    solver_.add(!cover.formula());
    const Answer answer = solver_.check();
    if (answer != Answer::sat) return answer;
    Facts model;
    for (const Var var : vars_) {
      const Integer value = solver_.value(Expr::variable(var));
      model.constraints.push_back(Constraint::equal(LinearForm::variable(var), value));
    }
    outside = top_;
    outside->constrain(model);
    return answer;
  }

  void remember_directions() {
    for (const Constraint& constraint : reached_.facts().constraints) {
      if (constraint.is_equality) continue;
      directions_.insert(
          Constraint{constraint.form - constraint.form.constant(), true}.tightened().form);
    }
  }

  // Whether the domain can bound the form without bounding its variables.
  bool can_hold(const LinearForm& form) const {
    State probe = top_;
    probe.constrain({{{form}}, {}});
    return probe.bounds(form).lower.has_value();
  }

  State tightened(State cover) {
    for (const Var a : vars_) {
      directions_.insert(LinearForm::variable(a));
      for (const Var b : vars_) {
        if (a >= b) continue;
        for (const int sign : {1, -1})
          directions_.insert(LinearForm::variable(a) + LinearForm::variable(b, sign));
      }
    }
    for (const LinearForm& form : directions_) {
      if (reached_.bounds(form).includes(cover.bounds(form)) || !can_hold(form)) continue;
      cover.constrain({confining(form, bounds_in_models(solver_, to_expr(form))), {}});
    }
    return cover;
  }

  // Whatever is true of all models is true of those found, so the candidates are known.
  State proved_part() {
    State proved = top_;
    for (const Expr& part : conjuncts_of(reached_.formula())) {
      if (solver_.check_with(!part) == Answer::unsat) assume(proved, part);
    }
    return proved;
  }

  const std::vector<Var>& vars_;
  const State& top_;
  Solver solver_;
  State reached_;  // The join of the models found.
  std::set<LinearForm> directions_;
};

// As domains see it.
Expr with_integer_flags(const Expr& e) {
  return rewrite(e, [](const Expr& part) {
    const bool is_flag = part.op() == Op::variable && part.sort() == Sort::boolean;
    return is_flag ? equal(Expr::variable(part.var()), Expr::number(1)) : part;
  });
}

// The states after a command, and the variables of which it can tell anything new.
Expr image(const Graph& graph, const Command& command, const State& before, std::set<Var>& vars) {
  const Expr value = with_integer_flags(command.value);
  for (const Var var : variables_of(value)) vars.insert(var);
  Expr known = linked_part(before.formula(), vars);
  for (const Var var : vars) {
    if (graph.variables[var].sort == Sort::boolean)
      known = known && formula_of(Interval{0, 1}, Expr::variable(var));
  }
  if (!command.writes()) return known && value;
  const Var target = command.target.var();
  vars.insert(target);
  const auto as_before = [&](const Expr& e) {
    return e.op() == Op::variable && e.var() == target ? Expr::variable(engine_scratch) : e;
  };
  return rewrite(known, as_before) &&
         equal(Expr::variable(target), rewrite(as_integer(value), as_before));
}

// Whether the domain's own transformer added no state, so that there is nothing to ask.
bool is_exact(const Command& command, const State& before, const State& after) {
  if (!command.writes()) return entails(after, command.value);
  const std::optional<LinearForm> value = linear_form_of(command.value);
  if (!value) return false;
  const LinearForm target = LinearForm::variable(command.target.var());
  const Integer slope = value->coefficient(command.target.var());
  if (slope.is_zero()) return after.bounds(target - *value) == Interval::point(0);
  if (abs(slope) != 1) return false;
  State undone = after;
  undone.assign(command.target.var(), to_expr(target + (target - *value) * slope));
  return before.includes(undone);
}

}  // namespace

State best_abstraction(const Expr& formula, const std::vector<Var>& vars, const State& top,
                       Smt& smt, const Deadline& deadline) {
  return Abstraction(formula, vars, top, smt, deadline).best();
}

std::function<void(const Command&, State&)> best_transfer(const Graph& graph, const State& top,
                                                          const Deadline& deadline) {
  return
      [&graph, top, deadline, smt = std::make_shared<Smt>()](const Command& command, State& state) {
        const State before = state;
        apply(graph, command, state);
        const bool is_array = command.writes() && command.target.sort() == Sort::array;
        if (state.is_bottom() || command.takes_input() || is_array) return;
        if (is_exact(command, before, state)) return;
        std::set<Var> vars;
        const Expr after = image(graph, command, before, vars);
        const State best = best_abstraction(after, {vars.begin(), vars.end()}, top, *smt,
                                            deadline.within(seconds_per_command));
        assume(state, best.formula());
      };
}

}  // namespace polycert
