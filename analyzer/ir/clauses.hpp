// Constrained Horn clauses. A program becomes one predicate for each cut, and one clause for each
// loop-free region between two of them.
#pragma once

#include <algorithm>
#include <string>

#include "analyzer/ir/check.hpp"
#include "analyzer/ir/expr.hpp"

namespace polycert {

using PredicateId = std::uint32_t;
using ClauseId = std::uint32_t;

struct Predicate {
  std::string name;
  std::vector<ExprType> parameters;
};

inline bool has_array(const std::vector<ExprType>& sorts) {
  return std::ranges::count(sorts, Sort::array, &ExprType::sort) > 0;
}

// Variable i has the i-th sort.
inline std::vector<Expr> variables_with(const std::vector<ExprType>& sorts) {
  std::vector<Expr> variables;
  variables.reserve(sorts.size());
  for (const ExprType& sort : sorts) variables.push_back(Expr::variable(variables.size(), sort));
  return variables;
}

// What certificates and users call a parameter: x1, x2, …
inline std::string parameter_name(Var position) { return "x" + std::to_string(position + 1); }

struct Atom {
  PredicateId predicate = 0;
  std::vector<Expr> arguments;
};

// For all values of the variables: the premises and the constraint imply the head.
struct Clause {
  std::vector<ExprType> variables;  // By Var.
  std::vector<Atom> premises;
  Expr constraint;           // Free of quantifiers.
  std::optional<Atom> head;  // A query has none: it derives `false`.
  CheckId check = 0;         // The check that a query stands for.

  bool is_query() const { return !head; }
  Expr variable(Var var) const { return Expr::variable(var, variables[var]); }
  Expr fresh(const ExprType& sort) {
    variables.push_back(sort);
    return variable(variables.size() - 1);
  }
};

struct ClauseSystem {
  std::vector<Predicate> predicates;
  std::vector<Clause> clauses;
};

// A formula for each predicate, in which variable i is its i-th parameter. Variables that a
// quantifier binds are numbered from `bound_variables` up.
using Interpretation = std::vector<Expr>;
constexpr Var bound_variables = Var{1} << 29;

// Ground instances of clauses. Each premise of a step is the head of an earlier step, and the last
// step is a query.
struct Derivation {
  struct Step {
    ClauseId clause = 0;
    std::vector<Integer> values;  // By Var; a Boolean is 0 or 1, and an array is 0.
    void fields(auto& wire) { wire(clause, values); }
  };
  std::vector<Step> steps;
  void fields(auto& wire) { wire(steps); }
};

}  // namespace polycert
