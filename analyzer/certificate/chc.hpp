// Clauses in the strict format of CHC-COMP, for other solvers.
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert {

// Every argument is a variable, those of a head are distinct, and one query ends the text.
std::string to_chc(const ClauseSystem& system);

// They are satisfiable exactly if the program is safe.
std::string to_chc(const Graph& graph);

}  // namespace polycert
