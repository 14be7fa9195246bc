// The run of a program that a derivation in its clauses stands for.
#pragma once

#include "analyzer/frontend/while/program.hpp"
#include "analyzer/ir/regions.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

// The run's inputs; nothing unless the interpreter confirms, before the deadline, that they fail
// the check of the derivation's query.
std::optional<std::vector<Integer>> inputs_of(const w::Program& program, const Graph& graph,
                                              const Regions& regions, const Derivation& derivation,
                                              const Deadline& deadline);

}  // namespace polycert
