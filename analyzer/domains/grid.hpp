// Grids: the integer solutions of linear equalities and congruences.
#pragma once

#include <span>
#include <utility>

#include "analyzer/numeric/linear.hpp"
#include "analyzer/numeric/residue.hpp"

namespace polycert {

// A point plus a lattice. Every operation is exact, or for `join` the best, and the description is
// canonical. Variables that are not mentioned are unconstrained.
class Grid {
 public:
  // All points.
  Grid() = default;
  static Grid empty();

  bool is_empty() const { return empty_; }
  bool includes(const Grid& other) const;
  bool operator==(const Grid&) const = default;
  // The basis is in Hermite normal form, and the point is reduced by it. Both mention only tracked
  // variables, and no tracked variable is unconstrained.
  bool is_well_formed() const;
  // The values that the form takes.
  Residue residue(const LinearForm& form) const;
  // Equalities, and the congruences that they do not imply. An empty grid gives {-1 >= 0}.
  Facts facts() const;

  // An inequality counts only if it fails on the whole grid.
  void meet(const Constraint& constraint);
  void meet(const Congruence& congruence);
  void meet(const Facts& facts);
  void meet(const Grid& other);
  void join(const Grid& other);

  void assign(Var var, const LinearForm& value);
  void forget(std::span<const Var> vars);
  // Keeps only the equalities.
  void drop_congruences();

 private:
  friend struct GridInternals;  // Lets the tests break the invariant.

  // A sparse vector: the coefficient of a variable is its coordinate.
  using Vector = LinearForm;

  bool tracks(Var var) const;
  void track(Var var);
  std::size_t row_from(Var var) const;
  void insert(Vector vector);
  void reduce(Vector& vector, std::size_t first_term) const;
  void normalize();
  // Applies a linear map to the point and the lattice. `change` says whether it changed a vector.
  void transform(const std::function<bool(Vector&)>& change);
  void solve(const LinearForm& form, const Integer& modulus);
  Facts all_facts() const;

  std::vector<Var> vars_;  // The constrained ones, sorted.
  Vector point_;
  std::vector<Vector> basis_;  // In Hermite normal form: sorted by first variable, and reduced.
  bool empty_ = false;
};

}  // namespace polycert
