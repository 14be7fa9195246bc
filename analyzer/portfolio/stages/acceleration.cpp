// The search for counterexamples by sets of reachable states, with loops accelerated.
#include "analyzer/portfolio/open_clauses.hpp"

namespace polycert::stages {

void acceleration(const Problem& problem, Channel& channel) {
  search_by(SearchMethod::acceleration, problem, channel);
}

}  // namespace polycert::stages
