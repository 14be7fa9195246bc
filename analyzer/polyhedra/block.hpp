// One factor of a polyhedron: a polyhedron of its own over a few variables, and not known empty.
#pragma once

#include <memory>

#include "analyzer/numeric/linear.hpp"
#include "analyzer/polyhedra/cone.hpp"
#include "analyzer/polyhedra/extent.hpp"
#include "analyzer/polyhedra/shared.hpp"
#include "analyzer/polyhedra/simplex.hpp"

namespace polycert::polyhedra {

using Vars = Buffer<Var, 16>;

// The columns that `vars` have in a block over `all`, after a 0 for column 0. Both are sorted.
Indices columns_of(std::span<const Var> vars, std::span<const Var> all);

// Variable i has column i + 1. The constraints are always there. The generators are missing
// if their conversion is deferred until they are needed, or went over the budget.
class Block {
 public:
  // No rows yet, over sorted variables.
  explicit Block(std::span<const Var> vars) : vars_(vars), cone_(vars.size() + 1) {}
  Block(const Block& other);
  // Requires constraints that are minimal, reduced and satisfiable.
  Block(std::span<const Var> vars, System constraints);
  // The product of `factors` and of the whole line for each other variable of `vars`.
  Block(std::span<const Var> vars, std::span<const Block* const> factors, const Limits& limits);

  std::span<const Var> vars() const { return vars_; }
  Var leader() const { return vars_[0]; }
  std::size_t columns() const { return vars_.size() + 1; }
  bool has_vars(std::span<const Var> vars) const { return std::ranges::equal(vars_, vars); }
  const System& constraints() const { return cone_.constraints; }
  Constraint constraint(Row row, bool is_equality) const;
  // Converts if that is due; null past the budget. May reorder or minimize the constraints.
  Cone* cone(const Limits& limits) const {
    return state_ == State::converted || convert_if_due(limits) ? &cone_ : nullptr;
  }
  // Like cone(), but tries again if the block has shrunk at all since it went over the budget.
  Cone* retry_cone(const Limits& limits) const;
  // The number of vertices; the largest std::size_t past the budget.
  std::size_t vertices(const Limits& limits) const;

  bool entails(Row row, bool is_equality, const Limits& limits) const;
  Extent extent(Row form, const Limits& limits) const;
  // Whether Constraint::tightened changes none of the constraints.
  bool is_tight() const;
  // The variables are sorted, and the constraints are reduced. A converted block has a well-formed
  // cone with a point, and any other has no generators.
  bool is_well_formed() const;

  // Takes normalized rows. Returns false if the block turns out empty.
  bool meet(const System& rows, const Limits& limits);
  // Returns false, and leaves the block unusable, past the budget. Both need their cones.
  bool join(const Block& other, const Limits& limits);
  // Leaves the columns unconstrained. Returns false if precision was lost.
  bool forget(std::span<const Index> columns, const Limits& limits);
  // The image under column := form / divisor, where `form` is not zero at `column`.
  void transform(std::size_t column, Row form, const Integer& divisor);
  // The image under column := column + distance.
  void translate(std::size_t column, const Integer& distance);
  // Variable i becomes names[i].
  void rename(std::span<const Var> names);

  // The independent parts, without the unconstrained variables; nothing if that is the block
  // itself.
  std::optional<std::vector<Shared<Block>>> split() const;
  // Converts a block past the budget if that is due, since redundant constraints may link
  // independent parts. Returns whether it did.
  bool reconvert(const Limits& limits) const {
    return state_ == State::over_budget && cone(limits);
  }

 private:
  enum class State : std::uint8_t { converted, deferred, over_budget };
  class Splitter;

  // Inequalities plus dimensions: what the cost of a conversion grows with.
  std::size_t size() const;
  bool has_tight_constraints() const;
  bool convert_if_due(const Limits& limits) const;
  bool convert(const Limits& limits) const;
  void drop_generators() const;
  // Reduces the constraints and finds their implicit equalities. Returns false if unsatisfiable.
  bool simplify_without_generators();
  void multiply(const Block& factor, std::span<const Index> places);
  Simplex& simplex() const;
  void drop_caches();

  Vars vars_;
  mutable Cone cone_;
  mutable std::unique_ptr<Simplex> simplex_;
  mutable Index over_budget_size_ = 0;
  mutable State state_ = State::converted;
  mutable bool known_tight_ = false;
};

}  // namespace polycert::polyhedra
