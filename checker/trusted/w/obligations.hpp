// The obligations of a program's invariants, by Floyd's method ("Assigning meanings to programs").
//
// The cuts are the loop heads and the places that have an invariant. A run is a chain of pieces,
// each from the start or a cut to the next cut. If each piece that begins within its invariant
// passes its checks and ends within the next invariant, then by induction no run fails a check.
//
// Every jump backward goes to a cut. So one pass in the order of the text, with each call replaced
// by its copy, meets all the ways into a place before it comes to that place, and meets each check
// once in each copy.
//
// A recursive call forks. One path goes back to the entry of the callee's open copy, which is a
// cut; it stands for a run that fails before the call returns. The other path goes on with unknown
// values in all that the call may change; it stands for a run in which the call has returned.
//
// An unwritten scalar or cell holds, as an unknown, the input that its first read will take.
#pragma once

#include "trusted/proof/obligation.hpp"
#include "trusted/proof/task.hpp"
#include "trusted/w/expansion.hpp"

namespace certcheck::w {

struct Invariant {
  std::string_view name;
  Term formula;  // Over the program's variables.
};

using Invariants = std::map<Point, Invariant>;

Obligations derive_obligations(const Program& program, const Expansion& expansion,
                               const Invariants& invariants, Task& task);

}  // namespace certcheck::w
