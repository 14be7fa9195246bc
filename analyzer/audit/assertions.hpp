// Assertions inferred from the states of concrete runs. A random assertion usually fails at once.
// These are true and hard to prove, or false on few runs, so they exercise the later stages. The
// method is that of Ernst, Cockrell, Griswold and Notkin, "Dynamically Discovering Likely Program
// Invariants to Support Program Evolution" (2001).
#pragma once

#include "analyzer/audit/test_program.hpp"
#include "analyzer/numeric/dice.hpp"

namespace polycert::audit {

constexpr const char* placeholder = "assert true";

// A condition over `vars` that holds in all these states, of which there is at least one.
Expr fitted_condition(const std::vector<Valuation>& states, const std::vector<Var>& vars,
                      Dice& dice);

// Replaces each placeholder that a run reaches.
std::string with_fitted_assertions(const std::string& source, Dice& dice);

}  // namespace polycert::audit
