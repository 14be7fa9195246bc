// Constrained Horn clauses, read from SMT-LIB.
#pragma once

#include "certificate.hpp"

namespace certcheck {

// One `assert`. It keeps the shape in which it was written.
struct Clause {
  Position at;
  vector<Term> variables;  // All that it binds, in the order of the text.
  Term formula;            // Holds for all values of its free symbols.
  // The one application of a predicate in positive position; a query has none. Every other
  // application is a premise: where more of them are true, the formula can only get false.
  Term head;
};

struct Clauses {
  vector<Clause> all;
  // Each as a macro whose body is an Apply.
  std::unordered_map<string_view, Definition> predicates;
};

Clauses read_clauses(const Source& source, Terms& terms);

// Reads the steps of a derivation and evaluates each as it comes.
struct Derived {
  Verdict verdict;
  string reason;
  size_t last_clause = 0;
};
Derived follow_derivation(const Clauses& clauses, SmtReader& reader, Task& task);

}  // namespace certcheck
