// Closed convex polyhedra over the rationals: the kernel's whole public interface.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "analyzer/numeric/linear.hpp"
#include "analyzer/polyhedra/extent.hpp"
#include "analyzer/polyhedra/product.hpp"
#include "analyzer/polyhedra/vector_path.hpp"

namespace polycert {

// Variables that are not mentioned are unconstrained. Copies are cheap and share their caches, so
// a polyhedron and its copies belong to one thread.
//
// Every operation is exact until a conversion would hold more rows than the budget. Past that,
// results only grow, and a question is answered "yes" only if that is sure.
class Polyhedron {
 public:
  static constexpr std::size_t default_budget = 1000;
  static constexpr std::size_t unlimited = polyhedra::Limits::unlimited;

  // The universe. `path` must be one of available_vector_paths().
  explicit Polyhedron(std::size_t budget = default_budget, VectorPath path = best_vector_path());
  static Polyhedron empty(std::size_t budget = default_budget,
                          VectorPath path = best_vector_path());

  bool is_empty() const { return empty_; }
  // Whether the budget lost precision anywhere in this value's history.
  bool is_coarsened() const {
    catch_up();
    return coarsened_;
  }
  // Past the budget, at least true when each of our constraints stands in `other`.
  bool includes(const Polyhedron& other) const;
  bool entails(const Constraint& constraint) const;
  // Requires !is_empty().
  Extent bounds(const LinearForm& form) const;

  // Minimal within the budget, in a fixed order, with equalities in reduced echelon form.
  // An empty polyhedron gives {-1 >= 0}.
  std::vector<Constraint> constraints() const;
  // Those of the block of `var`.
  std::vector<Constraint> constraints(Var var) const { return constraints({&var, 1}); }
  // Those of the blocks of `vars`.
  std::vector<Constraint> constraints(std::span<const Var> vars) const;
  // The variables of the blocks that `other` does not share, sorted.
  std::vector<Var> unshared_variables(const Polyhedron& other) const;
  // The constrained variables, sorted.
  std::vector<Var> variables() const;
  // The variables in the block of `var`, itself included, sorted.
  std::vector<Var> related(Var var) const;

  // Always exact, even past the budget.
  void meet(const Constraint& constraint);
  void meet(std::span<const Constraint> constraints);
  void meet(const Polyhedron& other);
  // The closed convex hull. A large one is put off until something reads it.
  void join(const Polyhedron& other);
  // The standard widening; `larger` includes *this. Keeps the thresholds that `larger` satisfies.
  void widen(const Polyhedron& larger, std::span<const Constraint> thresholds = {});

  // The image under var := value, and its preimage.
  void assign(Var var, const LinearForm& value);
  void preimage(Var var, const LinearForm& value);
  void forget(std::span<const Var> vars);
  // Simultaneous, each pair (from, to). A target is unconstrained or is itself renamed.
  void rename(std::span<const std::pair<Var, Var>> pairs);
  // One round of Constraint::tightened: keeps every integer point.
  void tighten();

 private:
  struct PostponedHull;

  void catch_up() const {
    if (postponed_) finish_hull();
  }
  void finish_hull() const;
  polyhedra::Product& product() const {
    catch_up();
    return product_;
  }

  void become_empty();
  // Meets constraints whose variables all end up in one block.
  void meet_connected(std::span<const Constraint* const> constraints);
  // var := value / divisor, where `value` mentions `var`.
  void transform(Var var, const LinearForm& value, const Integer& divisor);

  // The part of *this that `blocks` describe.
  Polyhedron restricted(std::span<const polyhedra::Block* const> blocks) const;
  void join_now(const Polyhedron& other, const polyhedra::Difference& difference);
  // Changes nothing and returns false if the hull is over budget.
  bool try_join(const Polyhedron& other, const polyhedra::Difference& difference);
  void join_in_parts(const Polyhedron& other, const polyhedra::Difference& difference);
  void join_weakly(const Polyhedron& other);

  mutable polyhedra::Product product_;  // Out of date while a hull is postponed.
  mutable std::shared_ptr<PostponedHull> postponed_;
  bool empty_ = false;
  mutable bool coarsened_ = false;
};

}  // namespace polycert
