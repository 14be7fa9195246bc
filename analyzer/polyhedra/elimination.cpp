// Projection and redundancy removal on constraints alone. A variable is eliminated by Gaussian
// elimination if an equality mentions it, and otherwise by Fourier-Motzkin elimination, which
// combines each lower bound with each upper one. See Schrijver, "Theory of Linear and Integer
// Programming" (1986), chapter 12.
#include "analyzer/polyhedra/elimination.hpp"

#include <bit>
#include <cassert>
#include <numeric>

#include "analyzer/polyhedra/invariants.hpp"
#include "analyzer/polyhedra/simplex.hpp"

namespace polycert::polyhedra {

namespace {

// The rows with the given sign in `column`, those with the fewest and smallest coefficients first.
Indices simplest_first(const Matrix& rows, std::size_t column, int sign) {
  std::vector<std::pair<std::size_t, Index>> ranked;
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    if (rows.cell(i, column) * sign <= 0) continue;
    std::size_t bits = 0;
    for (std::size_t j = 1; j < rows.columns(); ++j)
      bits += std::bit_width(magnitude(rows.cell(i, j)));
    ranked.emplace_back(bits, i);
  }
  std::ranges::sort(ranked);
  Indices order;
  for (const auto& [bits, i] : ranked) order.push_back(i);
  return order;
}

bool project_by_equality(System& constraints, std::size_t column) {
  Matrix& equalities = constraints.linear;
  for (std::size_t i = 0; i < equalities.rows(); ++i) {
    if (equalities.cell(i, column) == 0) continue;
    if (equalities.cell(i, column) < 0) equalities.negate(i);
    eliminate(equalities, column, equalities, i);
    eliminate(constraints.conic, column, equalities, i);
    equalities.remove(i);
    return true;
  }
  return false;
}

}  // namespace

bool simplify(System& constraints) {
  constraints.reduce();
  const bool consistent = constraints.all_of([](Row row, bool is_equality) {
    return !row.is_constant() || (!is_equality && row[0] >= 0);
  });
  if (!consistent) return false;
  const Matrix& rows = constraints.conic;
  std::vector<Index> order(rows.rows());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](Index a, Index b) {
    const int by_coefficients = compare(rows[a], rows[b], 1);
    return (by_coefficients != 0 ? by_coefficients : compare(rows[a], rows[b])) < 0;
  });
  Matrix kept(rows.columns());
  for (const Index i : order) {
    if (rows[i].is_constant()) continue;
    if (kept.empty() || compare(kept[kept.rows() - 1], rows[i], 1) != 0) kept.append(rows[i]);
  }
  constraints.conic = std::move(kept);
  assert(is_well_formed(constraints));
  return true;
}

void remove_redundant(System& constraints) {
  const Indices redundant = Simplex(constraints).drop_redundant();
  for (std::size_t i = redundant.size(); i-- > 0;) constraints.conic.remove(redundant[i]);
}

bool project(System& constraints, std::size_t column, std::size_t most) {
  assert(column > 0 && column < constraints.columns());
  if (project_by_equality(constraints, column)) return true;
  Matrix& rows = constraints.conic;
  const std::size_t old_rows = rows.rows();
  Indices lower = simplest_first(rows, column, 1);
  Indices upper = simplest_first(rows, column, -1);
  const bool exact = lower.size() * upper.size() <= most;
  while (lower.size() * upper.size() > most) {
    Indices& longer = lower.size() > upper.size() ? lower : upper;
    longer.resize(longer.size() - 1);
  }
  for (const Index a : lower) {
    for (const Index b : upper) {
      rows.combine(rows.rows(), -rows[b].at(column), rows[a], rows[a].at(column), rows[b]);
    }
  }
  for (std::size_t i = old_rows; i-- > 0;) {
    if (rows.cell(i, column) != 0) rows.remove(i);
  }
  return exact;
}

bool entails_syntactically(const System& constraints, Row row, bool is_equality) {
  assert(row.size == constraints.columns());
  System probe(constraints.columns());
  probe.linear = constraints.linear;
  probe.conic.append(row);
  probe.conic.normalize(0);
  probe.reduce();
  const Row reduced = probe.conic[0];
  if (reduced.is_constant()) return is_equality ? reduced[0] == 0 : reduced[0] >= 0;
  if (is_equality) return false;
  for (std::size_t i = 0; i < constraints.conic.rows(); ++i) {
    const Row other = constraints.conic[i];
    if (compare(other, reduced, 1) == 0 && compare(other, reduced) <= 0) return true;
  }
  return false;
}

}  // namespace polycert::polyhedra
