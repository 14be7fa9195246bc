// Exact linear programming, for the blocks whose generators are too many to list.
#pragma once

#include "analyzer/polyhedra/extent.hpp"
#include "analyzer/polyhedra/system.hpp"

namespace polycert::polyhedra {

// Walks from vertex to vertex by Bland's rule, and starts each question where the last one ended.
// Its work is capped: a question that reaches the cap gets the answer that claims nothing.
class Simplex {
 public:
  // Looks for a point of the constraints.
  explicit Simplex(const System& constraints);

  bool is_infeasible() const { return start_ == Outcome::optimal; }
  // The least upper bound of sign · form.
  std::optional<Fraction> maximum(Row form, int sign);
  // The inequalities, by increasing number, that hold as equalities everywhere.
  Indices implicit_equalities();
  // Drops inequalities that the others imply, and lists them by increasing number.
  Indices drop_redundant();

 private:
  enum class Outcome { optimal, unbounded, reached, improvable, gave_up };
  enum class Goal {
    optimum,
    satisfy,  // Stop when the objective, a violated inequality, reaches 0.
    probe,    // Stop before leaving the current point.
  };
  // sign · form, or sign · column if there is no form.
  struct Objective {
    const Row* form;
    std::size_t column;
    int sign;
  };
  static constexpr Index unattached = UINT32_MAX;

  Outcome find_point(std::size_t equalities);
  Outcome climb(const Objective& objective, Goal goal);
  // Each returns 0 if there is none.
  std::size_t choose_direction(const Objective& objective);
  std::size_t first_wall_hit(std::size_t direction) const;
  bool hits_sooner(std::size_t direction, std::size_t wall, std::size_t other) const;
  void pivot(std::size_t direction, std::size_t wall);
  void refuel();

  // Row 0 is the current point, and the others are directions from it. After its coordinates,
  // each row holds its product with each constraint: a column for each "wall".
  Matrix tableau_;
  std::size_t first_inequality_;
  // For each direction, the wall that it leaves; it stays on the walls of all the others.
  Indices leaves_;
  Buffer<bool, 64> enforced_;  // By column.
  std::ptrdiff_t fuel_ = 0;
  Outcome start_;
};

}  // namespace polycert::polyhedra
