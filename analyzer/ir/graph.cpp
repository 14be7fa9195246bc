#include "analyzer/ir/graph.hpp"

namespace polycert {

Facts Graph::granted(std::span<const Var> vars) const {
  Facts facts;
  for (const Var var : vars) {
    const bool is_length = variables[var].role == Variable::Role::length;
    if (!is_length && variables[var].role != Variable::Role::scalar) continue;
    const std::optional<Integer> lower = is_length ? Integer(0) : word.lower;
    const LinearForm value = LinearForm::variable(var);
    if (lower) facts.constraints.push_back(Constraint::at_least(value, *lower));
    if (word.upper) facts.constraints.push_back(Constraint::at_most(value, *word.upper));
  }
  return facts;
}

}  // namespace polycert
