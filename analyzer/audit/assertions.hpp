// Assertions that fit what runs have shown. A random one fails at once; these are true and hard to
// prove, or false on few runs, which is what takes an analysis to its later stages.
#pragma once

#include "analyzer/audit/specimen.hpp"
#include "analyzer/numeric/dice.hpp"

namespace polycert::audit {

constexpr const char* placeholder = "assert true";

// A condition over `vars` that holds in all these states, of which there is at least one.
Expr fitted_condition(const std::vector<Valuation>& states, const std::vector<Var>& vars,
                      Dice& dice);

// Replaces each placeholder that a run reaches.
std::string with_fitted_assertions(const std::string& source, Dice& dice);

}  // namespace polycert::audit
