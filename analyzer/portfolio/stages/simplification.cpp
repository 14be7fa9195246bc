// The checks whose queries were simplified away.
#include "analyzer/portfolio/open_clauses.hpp"

namespace polycert::stages {

void simplification(const Problem& problem, Channel& channel) {
  prove_trivial_checks(problem, channel);
}

}  // namespace polycert::stages
