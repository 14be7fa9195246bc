// Trace partitioning: runs that took different ways get different values.
#pragma once

#include "analyzer/domains/domain.hpp"

namespace polycert {

struct Partitioning {
  std::size_t branches = 0;    // So many of the latest branches tell runs apart.
  std::size_t iterations = 0;  // So many first iterations of each loop stand apart.

  bool splits() const { return branches + iterations > 0; }
};

// A state here is a history and the values of the variables, and `includes` and `meet` compare
// like with like. The formula is the union over all histories, which is inductive too.
State trace_partitioning(const State& top, const Partitioning& partitioning);

}  // namespace polycert
