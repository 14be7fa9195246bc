// The run of a program that a derivation in its clauses stands for.
#pragma once

#include "analyzer/engines/simulation/shrinking.hpp"
#include "analyzer/ir/regions.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

// The run's inputs; nothing unless the interpreter confirms, before the deadline, that they fail
// the check of the derivation's query. The choices of an expansion are left out.
std::optional<std::vector<Integer>> inputs_of(const w::Program& program, const Graph& graph,
                                              const Regions& regions, const Derivation& derivation,
                                              const Deadline& deadline);

// For a run of the program's expansion: the inputs that the program itself takes, if it fails the
// same check. It may need more of them, since a recursive call was skipped.
std::optional<std::vector<Integer>> confirmed(const w::Program& program, const FailingRun& run,
                                              const Deadline& deadline);

}  // namespace polycert
