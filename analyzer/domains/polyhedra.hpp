// Convex polyhedra: any linear inequalities.
#pragma once

#include "analyzer/domains/domain.hpp"

namespace polycert {

// `word` is the range of the program's values, if it has one.
State polyhedra_domain(const Interval& word = {});

}  // namespace polycert
