// Horn clauses in SMT-LIB text: CHC-COMP's format over Int and Bool, and the forms people write.
#pragma once

#include "analyzer/frontend/text/source.hpp"
#include "analyzer/ir/clauses.hpp"

namespace polycert::horn {

struct Problem {
  // A predicate's name has no bars. A clause's variables are those that its assert binds, in the
  // order of their binders.
  ClauseSystem system;
  std::vector<Check> checks;  // One for each assert that concludes no predicate.
  // By clause: the number of its assert, from 1. Predicates under `or` make several clauses of one.
  std::vector<std::uint32_t> assert_numbers;
  std::vector<Position> positions;  // By clause: where its assert begins.
};

// `text` is decoded. Throws InputError.
Problem read(std::string_view text);

}  // namespace polycert::horn
