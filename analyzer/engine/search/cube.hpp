// Conjunctions of linear facts around one model. A Boolean is an integer here, 0 or 1.
#pragma once

#include "analyzer/ir/clauses.hpp"

namespace polycert::search {

using Point = std::vector<Integer>;
using Forms = std::vector<LinearForm>;

// One linear path through a clause: every solution of `guard` is an instance of the clause, and
// has these arguments. Its variables are the clause's, then one for each quotient.
struct Cube {
  Facts guard;
  std::vector<Forms> premises;
  Forms head;
  Point model;
};

// The path that `model` takes; nothing if it is no model. The clause has no arrays.
std::optional<Cube> cube_of(const Clause& clause, const Point& model);

Integer value_at(const LinearForm& form, const Point& point);
Point values_at(const Forms& forms, const Point& point);
bool contains(const Facts& facts, const Point& point);
// The same solutions, without trivial and repeated constraints. There must be a solution.
void simplify(Facts& facts);
// Variable i becomes values[i].
LinearForm substituted(const LinearForm& form, const Forms& values);
Forms substituted(const Forms& forms, const Forms& values);
void add_substituted(Facts& target, const Facts& facts, const Forms& values);
// The variables from `first` on.
Forms variables_from(Var first, std::size_t count);

}  // namespace polycert::search
