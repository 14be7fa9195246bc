// Judges a certificate for a .w program, as far as that needs no solver.
#pragma once

#include "trusted/proof/obligation.hpp"
#include "trusted/proof/task.hpp"

namespace certcheck::w {

// Gives the obligations of invariants. The other certificates have none: the program is run, and
// the report has the verdict.
std::optional<Obligations> judge(Task& task);

}  // namespace certcheck::w
