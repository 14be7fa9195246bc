#include "analyzer/audit/assertions.hpp"

#include <algorithm>

#include "analyzer/domains/ranges.hpp"
#include "analyzer/engines/vocabulary.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::audit {

namespace {

constexpr int attempts = 6;
constexpr std::size_t most_bits = 140;

// The values that one linear form takes in the states.
struct ObservedValues {
  ObservedValues(const std::vector<Valuation>& states, const LinearForm& form) {
    for (const Valuation& state : states) {
      const auto value =
          evaluate<Interval>(form, [&](Var var) { return Interval::point(state[var]); });
      range = range.join(value);
      members = members.join(Residue::covering(value));
      values.push_back(*value.lower);
    }
  }
  Interval range = Interval::empty();
  Residue members = Residue::empty();
  std::vector<Integer> values;
};

LinearForm random_form(const std::vector<Var>& vars, Dice& dice) {
  LinearForm form = LinearForm::variable(dice.pick(vars));
  for (int more = dice.pick({0, 1, 1, 2}); more > 0; --more) {
    const Var var = dice.pick(vars);
    form.add_term(var, dice.pick({1, -1, -1, -2, 3}));
  }
  return form;
}

// Of a few random forms, takes the one with the narrowest range, which is the likeliest invariant.
Expr fitted_atom(const std::vector<Valuation>& states, const std::vector<Var>& vars, Dice& dice) {
  const auto width = [](const ObservedValues& seen) {
    return *seen.range.upper - *seen.range.lower;
  };
  LinearForm form = LinearForm::variable(dice.pick(vars));
  ObservedValues seen(states, form);
  for (int attempt = dice.below(attempts); attempt > 0; --attempt) {
    const LinearForm other = random_form(vars, dice);
    const ObservedValues candidate(states, other);
    if (other.is_constant() || width(candidate) >= width(seen)) continue;
    form = other;
    seen = candidate;
  }
  const auto& [lower, upper] = seen.range;
  if (std::max(lower->bits(), upper->bits()) > most_bits) return Expr::truth(true);
  if (seen.range.is_point() && dice.one_in(2)) return equal(to_expr(form), Expr::number(*lower));
  if (seen.members.modulus() > 1 && dice.one_in(2)) {
    return to_expr(Congruence{form - seen.members.rest(), seen.members.modulus()});
  }
  const Integer gap = dice.pick(seen.values) + dice.pick({-1, 1, 2, 30});
  if (std::ranges::count(seen.values, gap) == 0 && dice.one_in(2)) {
    return !equal(to_expr(form), Expr::number(gap));
  }
  return to_expr(abs(*lower) < abs(*upper) ? Constraint::at_least(form, *lower)
                                           : Constraint::at_most(form, *upper));
}

}  // namespace

Expr fitted_condition(const std::vector<Valuation>& states, const std::vector<Var>& vars,
                      Dice& dice) {
  if (vars.empty()) return Expr::truth(true);
  if (dice.one_in(2)) return fitted_atom(states, vars, dice);
  const Var pivot = dice.pick(vars);
  const Integer limit = dice.pick(states)[pivot];
  if (limit.bits() > most_bits) return Expr::truth(true);
  std::vector<Valuation> low = states;
  std::erase_if(low, [&](const Valuation& state) { return state[pivot] > limit; });
  return less(Expr::number(limit), Expr::variable(pivot)) || fitted_atom(low, vars, dice);
}

std::string with_fitted_assertions(const std::string& source, Dice& dice) {
  const TestProgram test_program(source);
  const w::Program& program = test_program.program;
  std::vector<Var> scalars;
  for (Var var = 0; var < program.names.size(); ++var) {
    if (!program.names[var].is_array) scalars.push_back(var);
  }
  std::string text = source;
  for (Node node = program.statements.size(); node-- > 0;) {
    const w::Statement& statement = program.statements[node];
    if (test_program.states[node].empty() || program.text_of(statement) != placeholder) continue;
    const Expr condition = fitted_condition(test_program.states[node], scalars, dice);
    text.replace(statement.begin, statement.end - statement.begin,
                 "assert " + to_infix(condition, vocabulary_of(test_program.graph).names));
  }
  return text;
}

}  // namespace polycert::audit
