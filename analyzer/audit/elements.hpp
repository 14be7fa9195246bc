// The values of a domain on which its operators are tried, over the variables a, b and r.
#pragma once

#include "analyzer/audit/integer_model.hpp"
#include "analyzer/audit/oracle.hpp"
#include "analyzer/domains/domain.hpp"
#include "analyzer/numeric/dice.hpp"

namespace polycert::audit {

// A set of values of one variable: the union of these parts.
using ValueSet = std::vector<std::pair<Interval, Residue>>;

// The least value of the domain in which `var` has this value set.
State abstraction_of(const State& top, Var var, const ValueSet& value_set);

// A value set for each element of a small lattice of one variable; nothing for any other domain. Z3
// proves that the atoms cover the integers, and every element is a join of atoms.
std::optional<std::vector<ValueSet>> all_elements(const State& top, Oracle& oracle);

// Empty, whole, single and one-sided sets around zero, each with an element of its own.
std::vector<ValueSet> boundary_elements(const State& top);

// Random conjunctions of bounds, relations and congruences. All hold at one point, the centre, so
// that they are seldom empty and often overlap.
class Sampler {
 public:
  Sampler(Dice& dice, const Interval& word);

  // Moves the centre so that r is the value of `e`.
  void centre_on(const Expr& e);
  Facts facts();
  State state(const State& top);

 private:
  Integer slack();
  LinearForm relation();
  void confine(LinearForm form, Facts& facts);

  Dice& dice_;
  Interval word_;
  std::vector<Integer> centre_;
};

}  // namespace polycert::audit
