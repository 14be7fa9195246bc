// The last resort: Z3's own Horn engine, told what the earlier stages found.
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

// At most one of the two, and neither without evidence.
struct FallbackAnswer {
  std::optional<Interpretation> model;  // Implies the invariants. Z3 confirmed each clause for it.
  std::optional<Derivation> derivation;
};

// The invariants must be inductive. Z3 may overrun the deadline or crash: call this in a process
// that can be killed.
FallbackAnswer ask_fallback(const ClauseSystem& system, const Interpretation& invariants,
                            const Deadline& deadline);

}  // namespace polycert
