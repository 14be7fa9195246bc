// Cubes: conjunctions of linear facts that imply a formula and hold in one of its models. A Boolean
// is an integer here, 0 or 1.
#pragma once

#include "analyzer/ir/clauses.hpp"

namespace polycert {

using Valuation = std::vector<Integer>;
using Forms = std::vector<LinearForm>;

// One linear path through a clause: every solution of `guard` is an instance of the clause, and
// has these arguments. Its variables are the clause's, then one for each quotient.
struct Cube {
  Facts guard;
  std::vector<Forms> premises;
  Forms head;
  Valuation model;
};

// The path that `model` takes; nothing if it is no model. The clause has no arrays.
std::optional<Cube> cube_of(const Clause& clause, const Valuation& model);

Integer value_at(const LinearForm& form, const Valuation& point);
Valuation values_at(const Forms& forms, const Valuation& point);
bool contains(const Facts& facts, const Valuation& point);
// The same solutions, without trivial and repeated constraints. There must be a solution.
void simplify(Facts& facts);
// Variable i becomes values[i].
LinearForm substituted(const LinearForm& form, const Forms& values);
Forms substituted(const Forms& forms, const Forms& values);
void add_substituted(Facts& target, const Facts& facts, const Forms& values);
// The variables from `first` on.
Forms variables_from(Var first, std::size_t count);

}  // namespace polycert
