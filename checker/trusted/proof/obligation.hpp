// What must be proved for a certificate of safety to be right.
#pragma once

#include "trusted/proof/path.hpp"

namespace certcheck {

struct Goal {
  // Must follow from the path's facts and the terms' axioms, for all values of the free symbols.
  Term formula;

  // For messages: how the certificate wrote it, and the source's variables whose values to show.
  std::string_view text = {};
  std::vector<Term> shown = {};
};

struct Obligation {
  Path path;
  std::vector<Goal> goals;
  // True of invariants and clauses: if one fails, the certificate is invalid. The other obligations
  // only leave their check open.
  bool is_required;
  std::optional<size_t> check;  // The check that it is an obligation of.

  // For messages.
  Position at;
  std::string failure;
};

using Obligations = std::vector<Obligation>;

}  // namespace certcheck
