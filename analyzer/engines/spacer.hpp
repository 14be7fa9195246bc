// Z3's own Horn engine, Spacer, given the invariants so far; its model or proof becomes our
// evidence. The engine is that of Komuravelli, Gurfinkel and Chaki, "SMT-based model checking for
// recursive programs".
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

// At most one of the two, and neither without evidence.
struct SpacerAnswer {
  std::optional<Interpretation> model;  // Implies the invariants. Z3 confirmed each clause for it.
  std::optional<Derivation> derivation;
};

// The invariants must be inductive. Z3 may overrun the deadline or crash: call this in a process
// that can be killed.
SpacerAnswer ask_spacer(const ClauseSystem& system, const Interpretation& invariants,
                        const Deadline& deadline);

}  // namespace polycert
