// What a SARIF log says about each kind of result.
#pragma once

#include <array>

#include "analyzer/ir/check.hpp"

namespace polycert {

struct SarifRule {
  const char* id;
  const char* summary;
  const char* description;
  const char* help;
};

// One for each CheckKind, in its order, then the one for unreachable assertions.
constexpr std::size_t unreachable_rule = check_kind_names.size();
constexpr std::array<SarifRule, unreachable_rule + 1> sarif_rules{{
    {"assert", "An assertion must hold in every run.",
     "An assertion's condition must be true whenever a run reaches it. In Horn clauses, no query "
     "may be derivable.",
     "Correct the code or the assertion, or exclude the inputs with an assumption."},
    {"division", "A division must be defined for its operands.",
     "The divisor of a division or a remainder must not be 0. Under option strict, it must be "
     "positive and the dividend must not be negative.",
     "Test the operands before the division."},
    {"bounds", "An index must lie inside its array, and a length must not be negative.",
     "An index must be at least 0 and less than its array's length. A length must not be negative, "
     "and in C a variable length must be positive, and an access must lie inside its object.",
     "Compare the index with both ends of the array before the access."},
    {"overflow", "A literal or a result must fit its type.",
     "In C, a signed result must fit its type, and a shift must be defined for its operands. Under "
     "option bits, every literal and result must fit the word.",
     "Limit the operands before the operation, or compute in a wider type."},
    {"uninitialized", "A variable must be written before it is read.",
     "In C, an automatic variable, a cell or a function's result must be written before it is "
     "used. Under option strict, so must every scalar.",
     "Give the variable a value on every path that leads to the read."},
    {"pointer", "A pointer must be valid for its use.",
     "A null, dangling, freed or misaligned pointer must not be used. Only a live allocation may "
     "be "
     "freed, a function must be called with its own type, and only pointers into one object may be "
     "ordered or subtracted.",
     "Test the pointer before its use, and do not keep it past the life of its object."},
    {"conversion", "A floating-point value must fit the integer type that it is converted to.",
     "Without its fraction, the value must lie in the range of the integer type. NaN and the "
     "infinities never do.",
     "Compare the value with both ends of the type's range before the conversion."},
    {"unreachable", "An assertion should be reached by some run.",
     "No run reaches this assertion, so it would be proved whatever its condition was.",
     "Look before it for assumptions that contradict each other, a branch that is never taken, a "
     "loop that never ends, or a check that always fails."},
}};
static_assert(sarif_rules.back().id != nullptr, "each kind of check needs a rule");

}  // namespace polycert
