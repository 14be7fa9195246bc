// A constrained Horn clause. It keeps the shape in which it was written, so no normal form has to
// be trusted.
#pragma once

#include "trusted/base/source.hpp"
#include "trusted/base/term.hpp"

namespace certcheck::horn {

struct Clause {
  Position at;
  std::vector<Term> variables;  // In the order in which a derivation gives their values.
  Term formula = nullptr;       // Holds for all values of its free symbols.
  // The one application of a predicate in positive position; a query has none. Every other
  // application is a premise: where more of them are true, the formula can only get false.
  Term head = nullptr;

  bool is_query() const { return head == nullptr; }
};

// Finds the head, and removes the quantifiers that act as an outermost `forall`. Refuses a formula
// that is no Horn clause.
Clause to_horn_clause(const Clause& written, const Source& source, Terms& terms);

}  // namespace certcheck::horn
