// The contents of arrays: one cell that stands for all, or the first few.
#include "analyzer/portfolio/exploring.hpp"

namespace polycert::stages {

void arrays(const Problem& problem, Channel& channel) {
  constexpr std::size_t first_cells = 8;
  explore_in_turns(problem, channel, disjunctive_strategies(),
                   {{.cells = {.has_summary = true}}, {.cells = {.first = first_cells}}});
}

}  // namespace polycert::stages
