// Judges a certificate for Horn clauses, as far as that needs no solver.
//
// A model's obligations are the clauses themselves, with its definitions in place of the
// predicates. If all of them hold, the clauses are satisfiable, and no query can be derived.
#pragma once

#include "trusted/proof/obligation.hpp"
#include "trusted/proof/task.hpp"

namespace certcheck::horn {

// Gives the obligations of a model. A derivation has none: it is replayed, and the report has the
// verdict.
std::optional<Obligations> judge(Task& task);

}  // namespace certcheck::horn
