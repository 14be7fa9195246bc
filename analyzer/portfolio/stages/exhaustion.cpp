// Every run of a program whose inputs have small ranges.
#include "analyzer/portfolio/running.hpp"

namespace polycert::stages {

void exhaustion(const Problem& problem, Channel& channel) {
  cover(Coverage::Kind::exhaustion, problem, channel);
}

}  // namespace polycert::stages
