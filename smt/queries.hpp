// Questions about all the models of a session's formulas. Each leaves the session as it was.
#pragma once

#include "smt/session.hpp"

namespace polycert::smt {

// Every valuation of `atoms` that some model has, at one query each. Nothing if there are more than
// `limit`, or the solver gave no answer.
std::optional<std::vector<std::vector<bool>>> all_sat(Session& session, std::span<const Term> atoms,
                                                      std::size_t limit);

// A number that `term` never exceeds: its maximum, unless the solver gave no answer on the way.
// Nothing if there is no model, or none was found within 2^256 of the first model's value.
std::optional<Term> upper_bound(Session& session, Term term);

}  // namespace polycert::smt
