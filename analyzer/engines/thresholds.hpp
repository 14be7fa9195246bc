// Widening thresholds from a program's guards and checks: the "widening up to" of Halbwachs, Proy
// and Roumanoff, "Verification of real-time systems using linear relation analysis".
#pragma once

#include "analyzer/domains/domain.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert {

// The linear comparisons in a formula, as `form >= 0`: one of each inequality and its negation, and
// both sides of an equality.
std::vector<LinearForm> boundaries_of(const Expr& formula);
// Each side of each boundary, and one step beyond: a loop often ends just past its guard.
Thresholds thresholds_around(const std::vector<LinearForm>& boundaries);

class ThresholdIndex {
 public:
  // If there are `given` numbers, they bound each variable, and the program is not searched.
  ThresholdIndex(const Graph& graph, std::vector<Integer> given);

  // Those over `live`, which is sorted. Of many on one variable, the nearest to the loop.
  Thresholds near(Node head, const std::vector<Var>& live) const;

 private:
  struct Entry {
    std::uint32_t statement;
    LinearForm boundary;
  };
  const Graph& graph_;
  std::vector<Integer> given_;
  std::vector<std::vector<Entry>> by_first_variable_;
};

}  // namespace polycert
