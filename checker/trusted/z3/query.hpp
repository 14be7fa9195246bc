// A question for the solver: can the facts hold while some goal does not?
#pragma once

#include <unordered_set>

#include "trusted/base/term.hpp"

namespace certcheck {

struct Query {
  std::vector<Term> facts;
  std::vector<Term> goals;
  // Shared terms that are taken to be unknowns. Their true values are among those that the unknowns
  // can take, so if the answer is `unsat` for unknowns, it is `unsat` for the terms.
  std::unordered_set<Term> opaque = {};
};

enum class Answer { Unsat, Sat, Unknown };

// The ways in which Z3 may be run. Whichever is chosen, an `unsat` is taken on Z3's word.
enum class Method {
  Quick,  // One solver for many queries, with a small limit on its work.
  DefaultTactic,
  QuantifierElimination,
  SmtCore,
};

struct Effort {
  Method method = Method::Quick;
  unsigned milliseconds = 0;  // For all but the quick method.
};

}  // namespace certcheck
