// Solver-guided abstract interpretation with each predicate's states divided into cases.
#include "analyzer/portfolio/exploring.hpp"

namespace polycert::stages {

void disjunction(const Problem& problem, Channel& channel) {
  explore_in_turns(problem, channel, disjunctive_strategies(),
                   {{View::Given::forward_invariants}, {View::Given::all_invariants}});
}

}  // namespace polycert::stages
