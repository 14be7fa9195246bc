#include "analyzer/domains/constants.hpp"

#include "analyzer/domains/non_relational.hpp"

namespace polycert {

State constants_domain() { return State(NonRelational<ConstantValue>()); }

}  // namespace polycert
