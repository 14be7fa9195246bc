// Predicate abstraction over the conditions that the clauses test.
#include "analyzer/portfolio/exploring.hpp"

namespace polycert::stages {

void predicates(const Problem& problem, Channel& channel) {
  explore_in_turns(problem, channel, {guided::Strategy::predicates},
                   {{View::Given::all_invariants}});
}

}  // namespace polycert::stages
