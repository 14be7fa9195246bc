// The search for counterexamples by bounded model checking.
#include "analyzer/portfolio/open_clauses.hpp"

namespace polycert::stages {

void bmc(const Problem& problem, Channel& channel) {
  search_by(SearchMethod::bmc, problem, channel);
}

}  // namespace polycert::stages
