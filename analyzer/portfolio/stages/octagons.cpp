// The forward analysis in octagons, whose cost is polynomial, and whose widening keeps bounds that
// polyhedra may lose.
#include "analyzer/portfolio/cheap_domain.hpp"

namespace polycert::stages {

void octagons(const Problem& problem, Channel& channel) {
  analyze_in({"octagons"}, problem, channel);
}

}  // namespace polycert::stages
