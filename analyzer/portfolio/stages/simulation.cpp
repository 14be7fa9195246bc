// The search for counterexamples by concrete runs through the clauses.
#include "analyzer/portfolio/open_clauses.hpp"

namespace polycert::stages {

void simulation(const Problem& problem, Channel& channel) {
  search_by(SearchMethod::simulation, problem, channel);
}

}  // namespace polycert::stages
