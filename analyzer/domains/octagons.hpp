// Octagons: bounds on each variable, and on the sum and the difference of any two.
#pragma once

#include "analyzer/domains/domain.hpp"

namespace polycert {

State octagons_domain();

}  // namespace polycert
