// Closed convex polyhedra over the rationals: the kernel's whole public interface.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "analyzer/numeric/linear.hpp"
#include "analyzer/polyhedra/vector_path.hpp"

namespace polycert {

// In lowest terms, with a positive denominator.
struct Fraction {
  Integer numerator;
  Integer denominator;
  bool operator==(const Fraction&) const = default;
};

// A missing end is unbounded.
struct Extent {
  std::optional<Fraction> lower;
  std::optional<Fraction> upper;
  bool operator==(const Extent&) const = default;
};

namespace polyhedra {
class Product;
}

// Variables that are not mentioned are unconstrained. Copies are cheap and share their caches, so
// a polyhedron and its copies belong to one thread.
//
// Every operation is exact until a conversion would hold more rows than the budget. Past that,
// results only grow, and a question is answered "yes" only if that is sure.
class Polyhedron {
 public:
  static constexpr std::size_t default_budget = 1000;
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  // The universe. `path` must be one of available_vector_paths().
  explicit Polyhedron(std::size_t budget = default_budget, VectorPath path = best_vector_path());
  static Polyhedron empty(std::size_t budget = default_budget,
                          VectorPath path = best_vector_path());
  Polyhedron(const Polyhedron& other);
  Polyhedron(Polyhedron&& other) noexcept;
  Polyhedron& operator=(const Polyhedron& other);
  Polyhedron& operator=(Polyhedron&& other) noexcept;
  ~Polyhedron();

  bool is_empty() const;
  // Whether the budget lost precision anywhere in this value's history.
  bool is_coarsened() const;
  // Past the budget, at least true when each of our constraints stands in `other`.
  bool includes(const Polyhedron& other) const;
  bool entails(const Constraint& constraint) const;
  // Requires !is_empty().
  Extent bounds(const LinearForm& form) const;

  // Minimal within the budget, in a fixed order, with equalities in reduced echelon form.
  // An empty polyhedron gives {-1 >= 0}.
  std::vector<Constraint> constraints() const;
  // The constrained variables, sorted.
  std::vector<Var> variables() const;
  // The variables in the block of `var`, itself included, sorted.
  std::vector<Var> related(Var var) const;

  // Always exact, even past the budget.
  void meet(const Constraint& constraint);
  void meet(std::span<const Constraint> constraints);
  void meet(const Polyhedron& other);
  // The closed convex hull.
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
  polyhedra::Product& edit();

  polyhedra::Product* product_;  // Counted, and copied before a change if it is shared.
};

}  // namespace polycert
