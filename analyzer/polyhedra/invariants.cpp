// Checks of the kernel's representation. They run after every change when assertions are on, so
// those that cost more than the change itself are made only on small values.
#include "analyzer/polyhedra/invariants.hpp"

#include <functional>

#include "analyzer/polyhedra/block.hpp"

namespace polycert::polyhedra {

namespace {

// Of a matrix whose rows are checked for a common factor.
constexpr std::size_t most_normalized_cells = 256;
// Of a cone whose descriptions are compared: the rows of each, so that a set of them fits a word.
constexpr std::size_t most_compared_rows = 24;

bool is_zero(const Values& values) {
  return std::ranges::all_of(values.cells, [](Cell cell) { return cell == 0; });
}

bool has_normalized_rows(const Matrix& matrix) {
  if (matrix.rows() * matrix.columns() > most_normalized_cells) return true;
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    if (!is_normalized(matrix[i])) return false;
  }
  return true;
}

std::size_t nonzero_cells(const Matrix& matrix, std::size_t column) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < matrix.rows(); ++i) count += matrix.cell(i, column) != 0;
  return count;
}

bool is_small(const System& system) {
  return system.linear.rows() + system.conic.rows() <= most_compared_rows;
}

// Every cone lies in the half-space where column 0 is at least 0.
bool has_valid_divisors(const System& generators) {
  return generators.all_of(
      [](Row row, bool is_line) { return is_line ? row[0] == 0 : row[0] >= 0; });
}

bool saturation_has_right_size(const Cone& cone) {
  if (!cone.saturated_side) return true;
  const bool by_ray = cone.saturated_side == Side::generators;
  const std::size_t rays = by_ray ? cone.saturated.rows() : cone.saturated.columns();
  const std::size_t inequalities = by_ray ? cone.saturated.columns() : cone.saturated.rows();
  return rays == cone.generators.conic.rows() && inequalities == cone.constraints.conic.rows();
}

// Which rays saturate which inequalities, computed from the rows: a set of each for each.
struct Incidence {
  Buffer<Word, most_compared_rows> by_ray;
  Buffer<Word, most_compared_rows> by_inequality;
};

// Nothing if some generator violates some constraint.
std::optional<Incidence> incidence_of(const Cone& cone) {
  const Matrix& rays = cone.generators.conic;
  Incidence incidence{{rays.rows(), 0}, {}};
  Values products;
  const bool satisfied = cone.constraints.all_of([&](Row row, bool is_equality) {
    cone.generators.linear.multiply(row, products);
    if (!is_zero(products)) return false;
    rays.multiply(row, products);
    if (is_equality) return is_zero(products);
    Word saturating = 0;
    for (std::size_t ray = 0; ray < rays.rows(); ++ray) {
      if (products[ray] < 0) return false;
      if (products[ray] > 0) continue;
      saturating |= Word{1} << ray;
      incidence.by_ray[ray] |= Word{1} << incidence.by_inequality.size();
    }
    incidence.by_inequality.push_back(saturating);
    return true;
  });
  if (!satisfied) return std::nullopt;
  return incidence;
}

bool saturation_matches(const Cone& cone, const Incidence& incidence) {
  if (!cone.saturated_side || cone.saturated.columns() == 0) return true;
  const auto& rows =
      cone.saturated_side == Side::generators ? incidence.by_ray : incidence.by_inequality;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (cone.saturated.word(i, 0) != rows[i]) return false;
  }
  return true;
}

// In a pointed cone of this dimension, a facet holds at least dimension - 1 extreme rays but not
// all `others` of them, and no facet's rays are among another's. Dually for the extreme rays.
bool is_minimal(std::span<const Word> sets, std::size_t others, std::size_t dimension) {
  if (sets.size() < dimension) return false;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    const std::size_t count = std::popcount(sets[i]);
    if (count + 1 < dimension || count == others) return false;
    for (std::size_t j = 0; j < sets.size(); ++j) {
      if (i != j && (sets[i] & ~sets[j]) == 0) return false;
    }
  }
  return true;
}

bool descriptions_agree(const Cone& cone) {
  const std::optional<Incidence> incidence = incidence_of(cone);
  if (!incidence || !saturation_matches(cone, *incidence)) return false;
  const std::size_t linear_rows = cone.constraints.linear.rows() + cone.generators.linear.rows();
  if (linear_rows > cone.constraints.columns()) return false;
  const std::size_t dimension = cone.constraints.columns() - linear_rows;
  return is_minimal(incidence->by_inequality, incidence->by_ray.size(), dimension) &&
         is_minimal(incidence->by_ray, incidence->by_inequality.size(), dimension);
}

}  // namespace

bool is_strictly_increasing(std::span<const Var> vars) {
  return std::ranges::adjacent_find(vars, std::greater_equal()) == vars.end();
}

bool is_normalized(Row row) {
  Integer content = 0;
  for (std::size_t j = 0; j < row.size && content != 1; ++j) {
    if (row[j] != 0) content = gcd(content, row.at(j).integer());
  }
  return content == 1;
}

bool Matrix::is_well_formed() const {
  if (cells_.size() != rows() * columns()) return false;
  const Limb* arena = arena_.data();
  return std::ranges::all_of(cells_, [&](Cell cell) {
    if (polyhedra::is_narrow(cell)) return true;
    const std::size_t offset = magnitude(cell) - first_handle;
    if (offset == 0 || offset >= arena_.size()) return false;
    const std::size_t length = arena[offset];
    if (length == 0 || length > arena[0] || offset + length >= arena_.size()) return false;
    const Limb highest = arena[offset + length];
    return length == 1 ? highest >= first_handle : highest != 0;
  });
}

bool is_well_formed(const System& system) {
  return system.linear.columns() == system.conic.columns() && system.linear.is_well_formed() &&
         system.conic.is_well_formed() && has_normalized_rows(system.linear) &&
         has_normalized_rows(system.conic);
}

bool is_reduced(const System& system) {
  for (std::size_t i = 0; i < system.linear.rows(); ++i) {
    const Row row = system.linear[i];
    std::size_t pivot = row.size - 1;
    while (pivot > 0 && row[pivot] == 0) --pivot;
    if (row[pivot] <= 0 || nonzero_cells(system.linear, pivot) != 1 ||
        nonzero_cells(system.conic, pivot) != 0) {
      return false;
    }
  }
  return true;
}

bool is_well_formed(const Cone& cone) {
  if (cone.constraints.columns() != cone.generators.columns()) return false;
  if (!is_well_formed(cone.constraints) || !is_reduced(cone.constraints)) return false;
  if (!is_well_formed(cone.generators) || !has_valid_divisors(cone.generators)) return false;
  if (!saturation_has_right_size(cone)) return false;
  return !is_small(cone.constraints) || !is_small(cone.generators) || descriptions_agree(cone);
}

bool Block::is_well_formed() const {
  if (!is_strictly_increasing(vars_) || constraints().columns() != columns()) return false;
  if (known_tight_ && !has_tight_constraints()) return false;
  if (state_ == State::converted) return polyhedra::is_well_formed(cone_) && cone_.has_point();
  return polyhedra::is_well_formed(constraints()) && is_reduced(constraints()) &&
         cone_.generators.linear.empty() && cone_.generators.conic.empty() && !cone_.saturated_side;
}

}  // namespace polycert::polyhedra
