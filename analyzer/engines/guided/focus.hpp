// The part of a clause system that an exploration needs for the open checks.
#pragma once

#include "analyzer/engines/guided/partition.hpp"
#include "analyzer/transforms/cells.hpp"
#include "analyzer/transforms/slicing.hpp"

namespace polycert::guided {

class Focus {
 public:
  // The predicates within `radius` clauses of a query, with what is `known` of the premises added
  // to each clause as far as it bears on a query, and with cells for arrays.
  Focus(const ClauseSystem& system, const Interpretation& known, std::size_t radius,
        CellChoice choice);

  const ClauseSystem& system() const { return cells_.system(); }
  const Mined& mined() const { return mined_; }
  // Invariants of system() to invariants of the whole, which are inductive together with `known`.
  Interpretation restore(Interpretation invariants) const;

 private:
  Slice plain_;
  Cells cells_;
  Mined mined_;
};

}  // namespace polycert::guided
