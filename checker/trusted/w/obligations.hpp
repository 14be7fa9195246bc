// The obligations of a program's invariants, by Floyd's method ("Assigning meanings to programs").
//
// The cuts are the loop heads and the places that have an invariant. A run is a chain of pieces,
// each from the start or a cut to the next cut. If each piece that begins within its invariant
// passes its checks and ends within the next invariant, then by induction no run fails a check.
//
// Every jump backward goes to a cut. So one pass in the order of the text meets all the ways into a
// place before it comes to that place, and meets each check exactly once.
#pragma once

#include "trusted/proof/obligation.hpp"
#include "trusted/proof/task.hpp"
#include "trusted/w/program.hpp"

namespace certcheck::w {

// For each place, a formula over the program's variables, or null if the certificate has none.
using Invariants = std::vector<Term>;

Obligations derive_obligations(const Program& program, const Invariants& invariants, Task& task);

}  // namespace certcheck::w
