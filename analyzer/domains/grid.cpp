// Integer grids, as a point and a lattice basis in Hermite normal form. A join adds generators, and
// a meet solves one congruence at a time by unimodular steps. The domain is from Granger, "Static
// Analysis of Linear Congruence Equalities among Variables of a Program" (1991).
#include "analyzer/domains/grid.hpp"

#include <algorithm>
#include <cassert>
#include <map>

namespace polycert {

namespace {

Var pivot_of(const LinearForm& vector) {
  assert(!vector.is_constant());
  return vector.terms().front().var;
}
const Integer& lead_of(const LinearForm& vector) { return vector.terms().front().coefficient; }

Integer dot(const LinearForm& form, const LinearForm& vector) {
  const bool form_is_shorter = form.terms().size() < vector.terms().size();
  Integer sum = 0;
  for (const auto& [var, coefficient] : (form_is_shorter ? form : vector).terms()) {
    sum += coefficient * (form_is_shorter ? vector : form).coefficient(var);
  }
  return sum;
}

// Euclid's algorithm on two vectors by the values attached to them; `b_value` ends at 0.
void combine(LinearForm& a, Integer& a_value, LinearForm& b, Integer& b_value) {
  assert(!a_value.is_zero());
  for (;;) {
    const Integer quotient = b_value / a_value;
    if (!quotient.is_zero()) b.add_multiple(a, -quotient);
    b_value -= quotient * a_value;
    if (b_value.is_zero()) return;
    std::swap(a, b);
    std::swap(a_value, b_value);
  }
}

// Drops the coordinates that fail `keep`; false if there are none.
bool project(LinearForm& vector, const auto& keep) {
  if (std::ranges::all_of(vector.terms(), keep, &LinearForm::Term::var)) return false;
  LinearForm kept;
  for (const auto& [var, coordinate] : vector.terms()) {
    if (keep(var)) kept.add_term(var, coordinate);
  }
  vector = std::move(kept);
  return true;
}

// Where a coefficient may have either sign, prefers a difference: x - y = 0 mod 2 to x + y.
Congruence readable(const Congruence& congruence) {
  Congruence result = congruence.normalized();
  for (const Var var : result.form.variables()) {
    if (var != pivot_of(result.form) && result.form.coefficient(var) * 2 == result.modulus) {
      result.form.add_term(var, -result.modulus);
    }
  }
  return result;
}

// numerator / denominator, with a positive denominator.
struct RationalForm {
  LinearForm numerator;
  Integer denominator = 1;

  void add_multiple(const RationalForm& other, const Integer& factor) {
    const Integer common = lcm(denominator, other.denominator);
    if (common != denominator) numerator = numerator * (common / denominator);
    numerator.add_multiple(other.numerator, factor * (common / other.denominator));
    denominator = common;
  }
  void divide(const Integer& divisor) {
    assert(divisor > 0);
    denominator *= divisor;
    const Integer common = gcd(gcd(numerator.content(), numerator.constant()), denominator);
    numerator.divide(common);
    denominator /= common;
  }
};

}  // namespace

Grid Grid::empty() {
  Grid none;
  none.empty_ = true;
  return none;
}

bool Grid::is_well_formed() const {
  if (empty_) return *this == empty();
  if (std::ranges::adjacent_find(vars_, std::greater_equal()) != vars_.end()) return false;
  for (std::size_t i = 0; i < basis_.size(); ++i) {
    const Vector& row = basis_[i];
    if (row.is_constant() || lead_of(row) <= 0 || !tracks(pivot_of(row))) return false;
    if (i > 0 && pivot_of(basis_[i - 1]) >= pivot_of(row)) return false;
    if (row.terms().size() == 1 && lead_of(row) == 1) return false;
  }
  const auto is_reduced = [&](const Vector& vector, std::size_t first_term) {
    for (const auto& [var, coordinate] : std::span(vector.terms()).subspan(first_term)) {
      if (!tracks(var)) return false;
      const std::size_t row = row_from(var);
      const bool is_pivot = row < basis_.size() && pivot_of(basis_[row]) == var;
      if (is_pivot && (coordinate < 0 || coordinate >= lead_of(basis_[row]))) return false;
    }
    return vector.constant().is_zero();
  };
  return is_reduced(point_, 0) &&
         std::ranges::all_of(basis_, [&](const Vector& row) { return is_reduced(row, 1); });
}

bool Grid::tracks(Var var) const { return std::ranges::binary_search(vars_, var); }

void Grid::track(Var var) {
  if (tracks(var)) return;
  vars_.insert(std::ranges::lower_bound(vars_, var), var);
  basis_.insert(basis_.begin() + row_from(var), Vector::variable(var));
}

std::size_t Grid::row_from(Var var) const {
  return std::ranges::lower_bound(basis_, var, {}, pivot_of) - basis_.begin();
}

void Grid::insert(Vector vector) {
  while (!vector.is_constant()) {
    const auto row = basis_.begin() + row_from(pivot_of(vector));
    if (row == basis_.end() || pivot_of(*row) != pivot_of(vector)) {
      basis_.insert(row, lead_of(vector).sign() > 0 ? std::move(vector) : -vector);
      return;
    }
    Integer ours = lead_of(*row);
    Integer theirs = lead_of(vector);
    const bool row_stays = (theirs % ours).is_zero();
    combine(*row, ours, vector, theirs);
    if (row_stays) continue;
    if (ours.sign() < 0) *row = -*row;
    reduce(*row, 1);  // Else coefficients can grow exponentially.
  }
}

void Grid::reduce(Vector& vector, std::size_t first_term) const {
  auto row = basis_.begin();
  for (std::size_t i = first_term; i < vector.terms().size();) {
    const Var var = vector.terms()[i].var;
    row = std::ranges::lower_bound(row, basis_.end(), var, {}, pivot_of);
    if (row == basis_.end()) return;
    if (pivot_of(*row) == var) {
      const Integer excess = floor_div(vector.terms()[i].coefficient, lead_of(*row));
      if (!excess.is_zero()) vector.add_multiple(*row, -excess);
    }
    if (i < vector.terms().size() && vector.terms()[i].var == var) ++i;
  }
}

void Grid::normalize() {
  for (std::size_t row = basis_.size(); row-- > 0;) reduce(basis_[row], 1);
  reduce(point_, 0);
  std::erase_if(basis_, [&](const Vector& row) {
    const bool is_free = row.terms().size() == 1 && lead_of(row) == 1;
    if (is_free) vars_.erase(std::ranges::lower_bound(vars_, pivot_of(row)));
    return is_free;
  });
  assert(is_well_formed());
}

void Grid::transform(const std::function<bool(Vector&)>& change) {
  change(point_);
  std::vector<Vector> changed;
  for (Vector& row : std::exchange(basis_, {}))
    (change(row) ? changed : basis_).push_back(std::move(row));
  for (auto row = changed.rbegin(); row != changed.rend(); ++row) insert(std::move(*row));
  normalize();
}

bool Grid::includes(const Grid& other) const {
  if (empty_ || other.empty_) return other.empty_;
  const auto spans = [&](Vector vector) {
    project(vector, [&](Var var) { return tracks(var); });
    reduce(vector, 0);
    return vector.is_constant();
  };
  return std::ranges::includes(other.vars_, vars_) && spans(other.point_ - point_) &&
         std::ranges::all_of(other.basis_, spans);
}

Residue Grid::residue(const LinearForm& form) const {
  if (empty_) return Residue::empty();
  Integer modulus = 0;
  for (const auto& [var, coefficient] : form.terms()) {
    if (!tracks(var)) modulus = gcd(modulus, coefficient);
  }
  for (auto row = basis_.begin(); row != basis_.end() && modulus != 1; ++row) {
    modulus = gcd(modulus, dot(form, *row));
  }
  return {form.constant() + dot(form, point_), modulus};
}

// Unimodular steps leave one vector along which the form changes; a multiple of it remains.
void Grid::solve(const LinearForm& form, const Integer& modulus) {
  if (Residue(0, modulus).includes(residue(form))) return;
  for (const auto& term : form.terms()) track(term.var);
  Vector direction;
  Integer step = 0;
  std::vector<Vector> kernel;
  for (std::size_t i = basis_.size(); i-- > 0;) {
    Integer value = Residue(dot(form, basis_[i]), modulus).rest();
    if (value.is_zero()) continue;
    Vector row = std::move(basis_[i]);
    basis_.erase(basis_.begin() + i);
    if (step.is_zero()) {
      direction = std::move(row);
      step = value;
    } else {
      combine(direction, step, row, value);
      kernel.push_back(std::move(row));
    }
  }
  const Residue steps = exact_quotient({-form.constant() - dot(form, point_), modulus}, step);
  if (steps.is_empty()) {
    *this = empty();
    return;
  }
  point_.add_multiple(direction, steps.rest());
  insert(direction * steps.modulus());
  for (Vector& row : kernel) insert(std::move(row));
  normalize();
}

void Grid::meet(const Constraint& constraint) {
  if (constraint.is_equality) return solve(constraint.form, 0);
  const Residue values = residue(constraint.form);
  if (values.is_point() && values.rest().sign() < 0) *this = empty();
}

void Grid::meet(const Congruence& congruence) {
  assert(congruence.modulus > 0);
  solve(congruence.form, congruence.modulus);
}

void Grid::meet(const Facts& facts) {
  for (const Congruence& congruence : facts.congruences) meet(congruence);
  for (const bool equalities : {true, false}) {
    for (const Constraint& constraint : facts.constraints) {
      if (constraint.is_equality == equalities) meet(constraint);
    }
  }
}

void Grid::meet(const Grid& other) {
  if (includes(other)) {
    *this = other;
  } else if (!other.includes(*this)) {
    meet(other.all_facts());
  }
}

void Grid::join(const Grid& other) {
  if (empty_) *this = other;
  if (other.empty_ || *this == other) return;
  std::vector<Var> freed;
  std::ranges::set_difference(vars_, other.vars_, std::back_inserter(freed));
  forget(freed);
  const auto add = [&](Vector vector) {
    project(vector, [&](Var var) { return tracks(var); });
    insert(std::move(vector));
  };
  for (auto row = other.basis_.rbegin(); row != other.basis_.rend(); ++row) add(*row);
  add(other.point_ - point_);
  normalize();
}

void Grid::assign(Var var, const LinearForm& value) {
  if (empty_) return;
  track(var);
  for (const auto& term : value.terms()) track(term.var);
  transform([&](Vector& vector) {
    const Integer shift = dot(value, vector) - vector.coefficient(var) +
                          (&vector == &point_ ? value.constant() : Integer(0));
    vector.add_term(var, shift);
    return !shift.is_zero();
  });
}

void Grid::forget(std::span<const Var> vars) {
  const std::size_t before = vars_.size();
  for (const Var var : vars) {
    if (tracks(var)) vars_.erase(std::ranges::lower_bound(vars_, var));
  }
  if (vars_.size() == before) return;
  transform([&](Vector& vector) { return project(vector, [&](Var var) { return tracks(var); }); });
}

void Grid::drop_congruences() {
  if (std::ranges::all_of(basis_, [](const Vector& row) { return lead_of(row) == 1; })) return;
  const Facts equalities{all_facts().constraints, {}};
  *this = {};
  meet(equalities);
}

// Solves point + Σ k · row for the k, one variable at a time. A pivot gives a k, which must be an
// integer; any other variable is determined by the k so far.
Facts Grid::all_facts() const {
  if (empty_) return {{{-1}}, {}};
  std::map<Var, RationalForm> rest;
  for (const Var var : vars_) rest[var] = {LinearForm::variable(var) - point_.coefficient(var)};
  Facts facts;
  auto row = basis_.begin();
  for (auto& [var, form] : rest) {
    if (row == basis_.end() || pivot_of(*row) != var) {
      facts.constraints.push_back(Constraint{form.numerator, true}.tightened());
      continue;
    }
    form.divide(lead_of(*row));
    if (form.denominator != 1) {
      facts.congruences.push_back(readable({form.numerator, form.denominator}));
    }
    for (const auto& term : std::span(row->terms()).subspan(1)) {
      rest[term.var].add_multiple(form, -term.coefficient);
    }
    ++row;
  }
  return facts;
}

Facts Grid::facts() const {
  Facts facts = all_facts();
  if (facts.congruences.empty() || facts.constraints.empty()) return facts;
  Grid affine_hull;
  affine_hull.meet(Facts{facts.constraints, {}});
  std::erase_if(facts.congruences, [&](const Congruence& congruence) {
    return Residue(0, congruence.modulus).includes(affine_hull.residue(congruence.form));
  });
  return facts;
}

}  // namespace polycert
