// Constant propagation on the flat lattice, as in Kildall, "A Unified Approach to Global Program
// Optimization" (1973). Its operators are those of congruences, with any result but a single number
// taken to top.
#include "analyzer/domains/constants.hpp"

#include "analyzer/domains/non_relational.hpp"

namespace polycert {

State constants_domain() { return State(NonRelational<ConstantValue>()); }

}  // namespace polycert
