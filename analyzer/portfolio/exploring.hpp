// What the stages made of solver-guided explorations share. Their strategies take turns with
// growing budgets, so that one that is slow on a problem does not keep the others waiting.
#pragma once

#include "analyzer/engines/guided/prover.hpp"
#include "analyzer/portfolio/stage.hpp"
#include "analyzer/transforms/cells.hpp"

namespace polycert {

// How an exploration sees the problem.
struct View {
  // An exploration finds again most of what an earlier one found, and is quicker without its
  // constraints on every path.
  enum class Given : std::uint8_t { forward_invariants, all_invariants };
  Given given = Given::forward_invariants;
  CellChoice cells;
};

// The strategies that divide states into cases, the most useful first.
std::vector<guided::Strategy> disjunctive_strategies();

// Ends when no check is open, or every strategy has run to its end in every view.
void explore_in_turns(const Problem& problem, Channel& channel,
                      const std::vector<guided::Strategy>& strategies,
                      const std::vector<View>& views);

}  // namespace polycert
