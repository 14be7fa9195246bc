// What the expansion of calls needs to know of a procedure.
#pragma once

#include <set>

#include "analyzer/frontend/while/program.hpp"

namespace polycert {

// The results and locals that some path reads before it writes them.
std::vector<Var> read_before_written(const w::Program& program, const w::Procedure& procedure);

// What a procedure and its callees can do to the globals.
struct Effects {
  std::set<Var> written;   // Scalars and arrays.
  std::set<Var> declared;  // Arrays.
};
Effects effects_of(const w::Program& program, const w::Procedure& procedure);

}  // namespace polycert
