// A program as Horn clauses: each loop-free region between two cuts is one formula. This is the
// encoding of Beyer, Cimatti, Griggio, Keremoglu and Sebastiani, "Software model checking via
// large-block encoding".
#pragma once

#include <unordered_map>

#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert {

struct Regions {
  // Predicate i is cut i, and its parameter j is that cut's live[j]. There is a clause for each
  // (start or cut, next cut) and a query for each (start or cut, check), unless its constraint
  // folds to `false`. A clause's first variables are those live at its source, in their order, and
  // they are the arguments of its premise.
  ClauseSystem system;

  // For the start, then for each cut: the variable that holds what a site reads, in the clauses
  // that leave it. A clause lacks the variables of sites that it cannot reach.
  std::vector<std::unordered_map<std::uint32_t, Var>> inputs;
};

// What the query of a check derives `false` from.
enum class Queries : std::uint8_t { failures, arrivals };

// Whether havocs keep their definitions. Both forms have the same clauses and variables.
enum class Definitions : std::uint8_t { kept, dropped };

// Where control forks, the guards must exclude each other: choices come from inputs.
Regions regions_of(const Graph& graph, Queries queries = Queries::failures,
                   Definitions definitions = Definitions::kept);

}  // namespace polycert
