// How a program's variables are shown to a person.
#pragma once

#include "analyzer/domains/domain.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert {

// Of a variable of the graph, or one that a quantifier binds.
std::string name_of(const Graph& graph, Var var);

// It refers to `graph`.
Vocabulary vocabulary_of(const Graph& graph);

}  // namespace polycert
