// The values that a message shows beside a goal that fails. Not trusted.
#pragma once

#include "search/slicer.hpp"

namespace certcheck::search {

// "; with i = 9; from i = 8": the goal's variables where it fails, and then nearby values at the
// path's start. The prover's last query must have refuted the goal.
std::string witness(Prover& prover, Slicer& slicer, Path path, const Goal& goal);

}  // namespace certcheck::search
