#include "analyzer/logic/projection.hpp"

#include <algorithm>
#include <cassert>

#include "analyzer/logic/equations.hpp"

namespace polycert {

namespace {

// Pairing all bounds loses nothing, but past this many pairs the model picks one.
constexpr std::size_t most_pairs = 12;

// Uses the equation in which a variable below `locals` has the smallest coefficient, if any.
bool eliminate_by_equation(Facts& facts, Var locals) {
  const Constraint* equation = nullptr;
  LinearForm::Term best;
  for (const Constraint& constraint : facts.constraints) {
    if (!constraint.is_equality) continue;
    for (const auto& [var, coefficient] : constraint.form.terms()) {
      if (var >= locals || (equation && abs(coefficient) >= best.coefficient)) continue;
      equation = &constraint;
      best = {var, abs(coefficient)};
    }
    if (best.coefficient == 1) break;
  }
  if (equation) eliminate_by(facts, equation->form, best.var);
  return equation != nullptr;
}

// Writes `var` as modulus · var + its residue in the model, which takes it out of the congruences.
void fix_residue(Facts& facts, Var var, Valuation& model) {
  Integer modulus = 1;
  for (const Congruence& c : facts.congruences) {
    if (!c.form.coefficient(var).is_zero()) modulus = lcm(modulus, c.modulus);
  }
  if (modulus == 1) return;
  const Integer residue = euclid_mod(model[var], modulus);
  const auto rescale = [&](LinearForm& form) {
    form.add_multiple(LinearForm::variable(var, modulus - 1) + residue, form.coefficient(var));
  };
  for (Constraint& constraint : facts.constraints) rescale(constraint.form);
  for (Congruence& congruence : facts.congruences) rescale(congruence.form);
  model[var] = euclid_div(model[var], modulus);
  simplify(facts);
}

// `var` is in inequalities only.
void eliminate_by_bounds(Facts& facts, Var var, const Valuation& model) {
  Forms lower;
  Forms upper;
  for (const Constraint& constraint : facts.constraints) {
    const int sign = constraint.form.coefficient(var).sign();
    if (sign != 0) (sign > 0 ? lower : upper).push_back(constraint.form);
  }
  Facts shadow;
  bool is_exact = lower.size() * upper.size() <= most_pairs;
  for (std::size_t i = 0; is_exact && i < lower.size() * upper.size(); ++i) {
    const LinearForm& low = lower[i / upper.size()];
    const LinearForm& high = upper[i % upper.size()];
    const Integer a = low.coefficient(var);
    const Integer b = -high.coefficient(var);
    // Where the bounds are this far apart, an integer lies between them.
    shadow.constraints.push_back({low * b + high * a - (a - 1) * (b - 1)});
  }
  if (is_exact && contains(shadow, model)) {
    std::erase_if(facts.constraints,
                  [&](const Constraint& c) { return c.form.coefficient(var) != 0; });
    facts.constraints.insert(facts.constraints.end(), shadow.constraints.begin(),
                             shadow.constraints.end());
    return;
  }
  // The variable sinks to the nearest of its lower bounds.
  const LinearForm& nearest = *std::ranges::min_element(lower, {}, [&](const LinearForm& form) {
    return value_at(form, model) / form.coefficient(var);
  });
  eliminate_by(facts, nearest - value_at(nearest, model) % nearest.coefficient(var), var);
}

std::optional<Var> lowest_variable(const Facts& facts) {
  std::optional<Var> lowest;
  const auto see = [&](const LinearForm& form) {
    if (!form.is_constant()) lowest = std::min(lowest.value_or(UINT32_MAX), form.terms()[0].var);
  };
  for (const Constraint& constraint : facts.constraints) see(constraint.form);
  for (const Congruence& congruence : facts.congruences) see(congruence.form);
  return lowest;
}

// Substituting the equations shows most of the redundancy among the other constraints.
void reduce(Facts& facts) {
  for (std::size_t i = 0; i < facts.constraints.size(); ++i) {
    const Constraint equation = facts.constraints[i];
    if (!equation.is_equality) continue;
    const std::optional<Solution> unit = solve_for_unit(equation.form);
    if (!unit) continue;
    eliminate_by(facts, equation.form, unit->var);
    facts.constraints[i] = equation;
  }
  simplify(facts);
}

}  // namespace

Facts image_around(Facts facts, const Forms& forms, Valuation model) {
  assert(contains(facts, model));
  const Var locals = model.size();
  for (const LinearForm& form : forms) {
    facts.constraints.push_back(Constraint::equal(LinearForm::variable(model.size()), form));
    model.push_back(value_at(form, model));
  }
  while (true) {
    while (eliminate_by_equation(facts, locals)) continue;
    simplify(facts);
    if (eliminate_by_equation(facts, locals)) continue;
    const Var var = lowest_variable(facts).value_or(locals);
    if (var >= locals) break;
    fix_residue(facts, var, model);
    if (!eliminate_by_equation(facts, locals)) eliminate_by_bounds(facts, var, model);
  }
  // The first pass may bring out new equations.
  reduce(facts);
  reduce(facts);
  Forms renaming(locals);
  for (const LinearForm& parameter : variables_from(0, forms.size())) renaming.push_back(parameter);
  Facts image;
  add_substituted(image, facts, renaming);
  return image;
}

}  // namespace polycert
