// State partitioning: how the facts of a predicate are divided into cases, each with an abstract
// value of its own. See Rival and Mauborgne, "The trace partitioning abstract domain".
#pragma once

#include <set>

#include "analyzer/logic/cube.hpp"

namespace polycert::guided {

// The values of a predicate's Boolean parameters, which always tell cases apart.
using Flags = std::vector<bool>;

// The sign of a form over a predicate's parameters, or its residue.
struct Split {
  LinearForm form;  // Cases have form >= 0, or not.
  Integer modulus = 0;
  std::optional<Flags> only_at;
  auto operator<=>(const Split&) const = default;
};

// What else tells cases apart.
enum class History : std::uint8_t {
  none,
  last_path,
  depth,  // Of the derivation, and its last path, until `Partition::depth` is reached.
};

struct Partition {
  std::vector<std::set<Split>> splits;  // By predicate.
  History history = History::none;
  std::size_t depth = 0;

  // The side of each split that these parameters are on.
  Facts case_of(PredicateId predicate, const Flags& flags, const Valuation& parameters) const;
  // Splits both ways alike; false if it is known already.
  bool add(PredicateId predicate, Split split);
};

// Conditions on each predicate's parameters, mined from the clauses.
struct Mined {
  std::vector<std::set<Split>> guards;   // Tested on a premise, on the way to another predicate.
  std::vector<std::set<Split>> checked;  // Tested on a premise of a query.
  std::vector<std::set<Split>> results;  // Tested on what becomes the head.
};
Mined mine(const ClauseSystem& system);

// The comparisons and residues in a condition on a predicate's parameters.
std::set<Split> splits_in(const Expr& condition);

}  // namespace polycert::guided
