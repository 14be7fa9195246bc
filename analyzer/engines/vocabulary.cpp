#include "analyzer/engines/vocabulary.hpp"

#include "analyzer/ir/clauses.hpp"

namespace polycert {

std::string name_of(const Graph& graph, Var var) {
  if (var < bound_variables) return graph.variables[var].name;
  return var == bound_variables ? "k'" : "k'" + std::to_string(var - bound_variables);
}

Vocabulary vocabulary_of(const Graph& graph) {
  Vocabulary vocabulary{[&graph](Var var) { return name_of(graph, var); }};
  for (Var var = 0; var < graph.variables.size(); ++var) {
    const Variable::Role role = graph.variables[var].role;
    if (role == Variable::Role::scalar || role == Variable::Role::length) {
      vocabulary.shown.push_back(var);
    }
  }
  vocabulary.written_flag = [&graph](Var var) { return graph.variables[var].companion; };
  return vocabulary;
}

}  // namespace polycert
