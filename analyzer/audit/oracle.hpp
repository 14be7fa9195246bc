// A satisfiability oracle for non-linear integer formulas. It tries small values, then incremental
// linearization, then Z3 alone, and restarts with longer time limits.
#pragma once

#include <memory>

#include "analyzer/logic/solver.hpp"

namespace polycert::audit {

struct Witness {
  Answer answer = Answer::unknown;
  std::vector<Integer> values;  // After `sat`, of the wanted expressions.

  bool exists() const { return answer == Answer::sat; }
  bool is_impossible() const { return answer == Answer::unsat; }
};

// How long a query may take: questions of soundness get the full time, those of precision little.
enum class Effort : std::uint8_t { brief, full };

// It holds a Z3 context: make it in the process that uses it.
class Oracle {
 public:
  explicit Oracle(const Deadline& deadline) : deadline_(deadline) {}

  // Throws OutOfTime.
  Witness find(const Expr& formula, const std::vector<Expr>& wanted = {},
               Effort effort = Effort::full);

 private:
  Witness find_by_lemmas(const std::vector<Expr>& roots, const Deadline& deadline);

  Deadline deadline_;
  Smt smt_;
  std::unique_ptr<Solver> solver_;
};

}  // namespace polycert::audit
