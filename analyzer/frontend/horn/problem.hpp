// The Horn clauses that an SMT-LIB script asks about.
#pragma once

#include "analyzer/ir/clauses.hpp"

namespace polycert::horn {

enum class Dialect : std::uint8_t {
  assertions,  // `assert` and `check-sat`: "sat" means safe.
  rules,       // Z3's `rule` and `query`: "unsat" means safe.
};

struct Problem {
  // A predicate's name has no bars. A clause's variables are those of `declare-var` in the order
  // of their first occurrence, then those that it binds, in the order of their binders.
  ClauseSystem system;
  std::vector<Check> checks;  // One for each assert or query that concludes no predicate.
  // By clause: the number of its assert, rule or query among those in force, from 1. Predicates
  // under `or` make several clauses of one.
  std::vector<std::uint32_t> assert_numbers;
  std::vector<Position> positions;  // By clause: where its command begins.
  Dialect dialect = Dialect::assertions;
  bool asks_for_model = false;
};

}  // namespace polycert::horn
