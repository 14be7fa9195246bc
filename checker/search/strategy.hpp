// Decides what to ask Z3, and in which order. Not trusted: it acts only through the Prover.
//
// It works in rounds over all the open goals, so that a hard one does not use up the time of the
// easy ones. The first rounds are quick and take ever more facts; the later ones take turns at
// slower methods, with ever more time.
#pragma once

#include "trusted/z3/prover.hpp"

namespace certcheck::search {

// The source is for the positions in messages.
void prove_obligations(Prover& prover, const Source& source);

}  // namespace certcheck::search
