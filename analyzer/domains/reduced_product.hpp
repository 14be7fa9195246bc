// The reduced product: several domains at once, which tell each other what they know.
#pragma once

#include "analyzer/domains/domain.hpp"

namespace polycert {

// Requires at least one part. A formula leaves out what earlier parts imply.
State reduced_product(std::vector<State> parts);

}  // namespace polycert
