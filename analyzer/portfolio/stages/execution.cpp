// The one run of a program that takes no input.
#include "analyzer/portfolio/running.hpp"

namespace polycert::stages {

void execution(const Problem& problem, Channel& channel) {
  cover(Coverage::Kind::execution, problem, channel);
}

}  // namespace polycert::stages
