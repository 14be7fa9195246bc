// Reads Horn clauses from an SMT-LIB script, or from Z3's dialect of rules and a query.
//
// The problem is what is in force at the one `check-sat` or `query`, or else at the end. Commands
// are a closed list, and those that are passed over cannot change what the problem means.
#pragma once

#include <unordered_set>

#include "trusted/horn/clause.hpp"
#include "trusted/smtlib/signature.hpp"

namespace certcheck::horn {

struct Problem {
  std::vector<Clause> clauses;
  // Each as a macro whose body is an Apply.
  std::unordered_map<std::string_view, smtlib::Definition> predicates;
  std::unordered_set<std::string_view> macros_and_named_terms;
};

Problem read_problem(const Source& source, Terms& terms);

}  // namespace certcheck::horn
