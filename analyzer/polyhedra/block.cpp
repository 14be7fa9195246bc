// The operations on one factor of a polyhedron. Within the budget they work on its double
// description, as in Cousot and Halbwachs, "Automatic Discovery of Linear Restraints among
// Variables of a Program" (1978). Past it they work on the constraints alone, by the simplex method
// and Fourier-Motzkin elimination.
#include "analyzer/polyhedra/block.hpp"

#include <cassert>
#include <numeric>

#include "analyzer/polyhedra/elimination.hpp"
#include "analyzer/polyhedra/invariants.hpp"

namespace polycert::polyhedra {

namespace {

bool any_of(const Values& values, auto test) { return std::ranges::any_of(values.cells, test); }
bool is_nonzero(Cell cell) { return cell != 0; }
bool is_negative(Cell cell) { return cell < 0; }

Extent extent_over(const System& generators, Row form) {
  Values values;
  generators.linear.multiply(form, values);
  if (any_of(values, is_nonzero)) return {};
  const Matrix& rays = generators.conic;
  rays.multiply(form, values);
  const auto less = [&](std::size_t a, std::size_t b) {
    return is_less(values.at(a), rays[a].at(0), values.at(b), rays[b].at(0));
  };
  const std::size_t none = values.size();
  std::size_t least = none;
  std::size_t greatest = none;
  bool falls = false;
  bool rises = false;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (rays.cell(i, 0) == 0) {
      falls |= values[i] < 0;
      rises |= values[i] > 0;
    } else if (least == none) {
      least = greatest = i;
    } else if (less(i, least)) {
      least = i;
    } else if (less(greatest, i)) {
      greatest = i;
    }
  }
  assert(least != none);
  const auto reduced = [&](std::size_t i) {
    return Fraction::reduced(values.at(i).integer(), rays[i].at(0).integer());
  };
  Extent extent;
  if (!falls) extent.lower = reduced(least);
  if (!rises) extent.upper = reduced(greatest);
  return extent;
}

// How many inequalities Fourier-Motzkin elimination of the column would add.
std::ptrdiff_t elimination_growth(const System& constraints, std::size_t column) {
  std::ptrdiff_t lower = 0;
  std::ptrdiff_t upper = 0;
  const bool in_no_equality = constraints.all_of([&](Row row, bool is_equality) {
    lower += row[column] > 0;
    upper += row[column] < 0;
    return !is_equality || row[column] == 0;
  });
  return in_no_equality ? lower * upper - lower - upper : PTRDIFF_MIN;
}

}  // namespace

Indices columns_of(std::span<const Var> vars, std::span<const Var> all) {
  assert(is_strictly_increasing(vars) && std::ranges::includes(all, vars));
  Indices columns;
  columns.push_back(0);
  Index at = 0;
  for (const Var var : vars) {
    while (all[at] != var) ++at;
    columns.push_back(at + 1);
  }
  return columns;
}

Block::Block(const Block& other)
    : vars_(other.vars_),
      cone_(other.cone_),
      over_budget_size_(other.over_budget_size_),
      state_(other.state_) {}

Block::Block(std::span<const Var> vars, System constraints) : Block(vars) {
  cone_.constraints = std::move(constraints);
  state_ = State::deferred;
  assert(is_well_formed());
}

Constraint Block::constraint(Row row, bool is_equality) const {
  assert(row.size == columns());
  const bool flip = is_equality && row[row.first_variable()] < 0;
  const auto cell = [&](std::size_t j) { return (flip ? -row.at(j) : row.at(j)).integer(); };
  Constraint result{cell(0), is_equality};
  for (std::size_t j = 1; j < row.size; ++j) {
    if (row[j] != 0) result.form.add_term(vars_[j - 1], cell(j));
  }
  return result;
}

std::size_t Block::size() const {
  return constraints().conic.rows() + vars_.size() - constraints().linear.rows();
}

// A conversion that went over the budget is tried again once the block has shrunk by a quarter, so
// that a sequence of projections makes only a few attempts that fail.
bool Block::convert_if_due(const Limits& limits) const {
  const bool due = state_ == State::deferred || limits.rows == Limits::unlimited ||
                   4 * size() <= 3 * over_budget_size_;
  return due && convert(limits);
}

Cone* Block::retry_cone(const Limits& limits) const {
  if (state_ == State::over_budget && size() < over_budget_size_) convert(limits);
  return cone(limits);
}

bool Block::convert(const Limits& limits) const {
  Cone cone(columns());
  cone.make_universe();
  if (!cone.add(Side::constraints, constraints(), limits) || !cone.has_point()) {
    drop_generators();
    return false;
  }
  cone_ = std::move(cone);
  simplex_.reset();
  state_ = State::converted;
  assert(is_well_formed());
  return true;
}

void Block::drop_generators() const {
  cone_.generators = System(columns());
  cone_.saturated = {};
  cone_.saturated_side.reset();
  over_budget_size_ = size();
  state_ = State::over_budget;
}

std::size_t Block::vertices(const Limits& limits) const {
  if (!cone(limits)) return SIZE_MAX;
  const Matrix& rays = cone_.generators.conic;
  std::size_t count = 0;
  for (std::size_t i = 0; i < rays.rows(); ++i) count += rays.cell(i, 0) != 0;
  return count;
}

Simplex& Block::simplex() const {
  if (!simplex_) simplex_ = std::make_unique<Simplex>(constraints());
  return *simplex_;
}

void Block::drop_caches() {
  simplex_.reset();
  known_tight_ = false;
}

bool Block::entails(Row row, bool is_equality, const Limits& limits) const {
  assert(row.size == columns());
  if (cone(limits)) {
    Values values;
    cone_.generators.linear.multiply(row, values);
    if (any_of(values, is_nonzero)) return false;
    cone_.generators.conic.multiply(row, values);
    return is_equality ? !any_of(values, is_nonzero) : !any_of(values, is_negative);
  }
  const auto never_positive = [&](int sign) {
    const std::optional<Fraction> most = simplex().maximum(row, sign);
    return most && most->numerator <= 0;
  };
  return entails_syntactically(constraints(), row, is_equality) ||
         (never_positive(-1) && (!is_equality || never_positive(1)));
}

Extent Block::extent(Row form, const Limits& limits) const {
  assert(form.size == columns());
  if (cone(limits)) return extent_over(cone_.generators, form);
  Extent extent{simplex().maximum(form, -1), simplex().maximum(form, 1)};
  if (extent.lower) extent.lower->numerator = -extent.lower->numerator;
  return extent;
}

// Rows are normalized, so a factor common to the coefficients does not divide the constant.
bool Block::has_tight_constraints() const {
  return constraints().all_of([](Row row, bool) {
    Integer content = 0;
    for (std::size_t j = 1; j < row.size; ++j) {
      if (magnitude(row[j]) == 1) return true;
    }
    for (std::size_t j = 1; j < row.size && content != 1; ++j) {
      content = gcd(content, row.at(j).integer());
    }
    return content <= 1;
  });
}

bool Block::is_tight() const {
  known_tight_ = known_tight_ || has_tight_constraints();
  return known_tight_;
}

bool Block::meet(const System& rows, const Limits& limits) {
  assert(rows.columns() == columns());
  drop_caches();
  const bool had_cone = cone(limits) != nullptr;
  if (had_cone && cone_.add(Side::constraints, rows, limits)) return cone_.has_point();
  cone_.constraints.linear.append(rows.linear);
  cone_.constraints.conic.append(rows.conic);
  if (had_cone) drop_generators();
  if (!simplify_without_generators()) return false;
  if (had_cone) {
    remove_redundant(cone_.constraints);
    simplex_.reset();
  }
  assert(is_well_formed());
  return true;
}

bool Block::simplify_without_generators() {
  System& system = cone_.constraints;
  if (!simplify(system) || simplex().is_infeasible()) return false;
  const Indices equalities = simplex().implicit_equalities();
  if (equalities.empty()) return true;
  for (const Index i : equalities) system.linear.append(system.conic[i]);
  simplex_.reset();
  return simplify(system);
}

bool Block::join(const Block& other, const Limits& limits) {
  assert(has_vars(other.vars()));
  assert(state_ == State::converted && other.state_ == State::converted);
  drop_caches();
  return cone_.add(Side::generators, other.cone_.generators, limits);
}

bool Block::forget(std::span<const Index> columns, const Limits& limits) {
  assert(std::ranges::find(columns, 0) == columns.end());
  drop_caches();
  if (cone(limits)) {
    System lines(this->columns());
    for (const Index column : columns) lines.linear.append_unit(column);
    if (cone_.add(Side::generators, lines, limits)) return true;
    drop_generators();
  }
  System& system = cone_.constraints;
  const std::size_t most = std::min(limits.rows, 8 * this->columns() + 64);
  bool exact = true;
  for (std::vector<Index> left(columns.begin(), columns.end()); !left.empty();) {
    const auto next = std::ranges::min_element(
        left, {}, [&](Index column) { return elimination_growth(system, column); });
    const std::size_t before = system.conic.rows();
    exact &= project(system, *next, most);
    left.erase(next);
    // The block is empty, which the simplex missed at its work limit. Any result is then sound.
    if (!simplify(system)) {
      system = System(this->columns());
      return false;
    }
    if (system.conic.rows() > before) remove_redundant(system);
  }
  assert(is_well_formed());
  return exact;
}

// With shift = divisor · column - form, a generator g moves to divisor · g - (shift · g) · column,
// and a constraint c becomes |a| · c + sign(a) · c[column] · shift, where a = form[column].
void Block::transform(std::size_t column, Row form, const Integer& divisor) {
  assert(column > 0 && form.size == columns() && form[column] != 0);
  assert(divisor > 0);
  drop_caches();
  Values shift(columns());
  for (std::size_t j = 0; j < columns(); ++j) shift.set(j, -form.at(j));
  shift.set(column, divisor - form.at(column).integer());
  Values unit(columns());
  unit.cells[column] = 1;
  Values scale(1);
  scale.set(0, divisor);
  Values moves;
  for (const bool is_linear : {true, false}) {
    Matrix& constraints = cone_.constraints.part(is_linear);
    for (std::size_t i = 0; i < constraints.rows(); ++i) {
      if (constraints.cell(i, column) == 0) continue;
      const Number weight = constraints[i].at(column);
      constraints.combine(i, form.at(column).abs(), constraints[i],
                          form[column] > 0 ? weight : -weight, shift.row());
    }
    Matrix& generators = cone_.generators.part(is_linear);
    generators.multiply(shift.row(), moves);
    for (std::size_t i = 0; i < generators.rows(); ++i) {
      if (moves[i] != 0)
        generators.combine(i, scale.at(0), generators[i], -moves.at(i), unit.row());
    }
    generators.collect_garbage();
  }
  cone_.constraints.reduce();
  assert(is_well_formed());
}

// Only the constants of the constraints change, so they stay reduced, and tight if they were.
void Block::translate(std::size_t column, const Integer& distance) {
  assert(column > 0 && column < columns());
  simplex_.reset();
  cone_.constraints.linear.shear(0, column, -distance);
  cone_.constraints.conic.shear(0, column, -distance);
  cone_.generators.conic.shear(column, 0, distance);
  assert(is_well_formed());
}

void Block::rename(std::span<const Var> names) {
  assert(names.size() == vars_.size());
  vars_ = Vars(names);
  if (is_strictly_increasing(names)) return;
  drop_caches();
  std::ranges::sort(vars_);
  Indices places;
  places.push_back(0);
  for (const Var name : names) {
    places.push_back(std::ranges::lower_bound(vars_, name) - vars_.begin() + 1);
  }
  for (System* system : {&cone_.constraints, &cone_.generators}) {
    System permuted(columns());
    permuted.append_scattered(*system, places);
    *system = std::move(permuted);
  }
  cone_.constraints.reduce();
  assert(is_well_formed());
}

}  // namespace polycert::polyhedra
