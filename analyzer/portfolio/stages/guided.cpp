// Solver-guided abstract interpretation with one convex value for each predicate.
#include "analyzer/portfolio/exploring.hpp"

namespace polycert::stages {

void guided(const Problem& problem, Channel& channel) {
  explore_in_turns(problem, channel, {guided::Strategy::convex}, {View()});
}

}  // namespace polycert::stages
