// The two domains that rest on Grid. Neither has an infinite ascending chain.
#pragma once

#include "analyzer/domains/domain.hpp"

namespace polycert {

// Linear equalities and congruences, after Granger.
State grids_domain();
// Linear equalities alone, after Karr.
State equalities_domain();

}  // namespace polycert
