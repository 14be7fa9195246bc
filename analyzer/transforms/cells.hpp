// Arrays as a few integer cells, so that the engines which know only integers can speak of them. It
// follows Monniaux and Gonnord, "Cell morphing: from array programs to array-free Horn clauses".
#pragma once

#include "analyzer/ir/clauses.hpp"

namespace polycert {

struct CellChoice {
  std::size_t first = 0;     // Each array keeps its cells 0 to first - 1,
  bool has_summary = false;  // and one at an arbitrary index, which stands for all.
};

class Cells {
 public:
  Cells(const ClauseSystem& original, CellChoice choice);

  // Free of arrays, and derives at least as much. An array parameter stays, as an integer that is
  // always 0; the summary's index and the cells come after the original parameters.
  const ClauseSystem& system() const { return system_; }
  // Invariants of system() to invariants of the original, with `select` and `forall`.
  Interpretation restore(Interpretation invariants) const;

 private:
  ClauseSystem system_;
  std::vector<std::vector<Expr>> meanings_;  // Of each parameter, over the original ones.
};

bool has_array_parameters(const ClauseSystem& system);

}  // namespace polycert
