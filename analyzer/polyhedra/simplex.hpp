// Exact linear programming, for the blocks whose generators are too many to list.
#pragma once

#include "analyzer/polyhedra/extent.hpp"
#include "analyzer/polyhedra/system.hpp"

namespace polycert::polyhedra {

// Each query starts from the basis at which the last one ended. Its work is capped: a query that
// reaches the cap reports no bound, no equality and no redundancy, which is always sound.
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
  static constexpr Index free_variable = UINT32_MAX;

  Outcome find_point(std::size_t equalities);
  Outcome maximize(const Objective& objective, Goal goal);
  // Each returns 0 if there is none.
  std::size_t choose_entering(const Objective& objective);
  std::size_t ratio_test(std::size_t direction) const;
  bool has_smaller_ratio(std::size_t direction, std::size_t slack, std::size_t other) const;
  void pivot(std::size_t direction, std::size_t slack);
  void reset_work();
  // Row 0 is a point that satisfies the enforced inequalities, and the other rows are directions.
  bool is_well_formed() const;

  // Row 0 is the current point, and the others are directions from it, one for each nonbasic
  // variable. After its coordinates, a row has a slack column for each constraint: their product.
  Matrix tableau_;
  std::size_t first_inequality_;
  // For each direction, the nonbasic slack that it increases; it keeps the others at 0.
  Indices nonbasic_;
  Buffer<bool, 64> enforced_;  // By column: whether the slack must stay at least 0.
  std::ptrdiff_t work_left_ = 0;
  Outcome start_;
};

}  // namespace polycert::polyhedra
