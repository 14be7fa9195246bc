// Operands whose order of evaluation C leaves to the compiler.
#pragma once

#include "analyzer/frontend/c/memory.hpp"

namespace polycert::c {

using Evaluation = std::function<Operand()>;

// Thrown when the orders that matter are not just those of whole operands, or are too many.
struct TangledOrder {
  std::string variable;
};

// Evaluates left to right if no operand writes what another uses. Otherwise an input chooses
// among the orders, so that a proof holds for every compiler.
std::vector<Operand> in_any_order(Code& code, Memory& memory,
                                  const std::vector<Evaluation>& evaluations);

}  // namespace polycert::c
