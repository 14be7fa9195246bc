// The benchmark's workloads. Each is a list of traces, the same on every run.
#pragma once

#include <filesystem>

#include "analyzer/numeric/dice.hpp"
#include "benchmarks/kernel/replay/trace.hpp"

namespace polycert::bench {

using Traces = std::vector<replay::Trace>;

inline LinearForm x(Var var) { return LinearForm::variable(var); }

// geometry.cpp. Each makes `count` instances.
Traces random_polytopes(int count, Var dimensions, int constraints);
Traces huge_polytopes(int count, Var dimensions, int constraints);
Traces cut_cubes(int count, Var dimensions, int cuts);
Traces cyclic_polytope(Var dimensions, int points);
Traces dual_cyclic_polytope(Var dimensions, int constraints);
Traces hulls(int count, Var dimensions, int constraints);
Traces projections(int count, Var dimensions, int constraints, Var kept);

// fixpoints.cpp.
Traces chain_analysis(Var stages);
Traces wide_analysis(Var queues);
Traces small_fixpoints(int count);

// programs.cpp. One trace for each .w file below the folders; says on stderr what it found.
using Folders = std::vector<std::filesystem::path>;
Traces recorded_analyses(const Folders& folders);

}  // namespace polycert::bench
