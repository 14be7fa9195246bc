// Random Horn problems over linear integer arithmetic, in the strict format of CHC-COMP.
#pragma once

#include <string>

#include "analyzer/numeric/dice.hpp"

namespace polycert::audit {

// A command on each line. Some have Boolean arguments, `div`, `mod`, large numbers, or clauses with
// two premises.
std::string generate_clauses(Dice& dice);

}  // namespace polycert::audit
