// The forward analysis in intervals and congruences, which relates no variables and so stays quick
// where polyhedra do not.
#include "analyzer/portfolio/cheap_domain.hpp"

namespace polycert::stages {

void intervals(const Problem& problem, Channel& channel) {
  analyze_in({"intervals", "congruences"}, problem, channel);
}

}  // namespace polycert::stages
