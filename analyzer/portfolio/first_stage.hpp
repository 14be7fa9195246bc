// The analyses that the settings describe. They refer to `graph`.
#pragma once

#include "analyzer/engines/finding.hpp"
#include "analyzer/engines/forward.hpp"
#include "analyzer/frontend/while/program.hpp"
#include "analyzer/portfolio/settings.hpp"

namespace polycert {

// The user's predicates, over the graph's variables. Throws BadPredicates.
std::vector<Expr> given_conditions(const Graph& graph, const Settings& settings);

// The same for each predicate, over its parameters.
std::vector<std::vector<Expr>> given_conditions(const ClauseSystem& system,
                                                const Settings& settings);

// Past the deadline, the best transformer gives way to the domain's own.
Forward first_stage(const Graph& graph, const Settings& settings, const Deadline& deadline = {});

// Its invariants and proofs, and the notes that they give. `known` is as in Forward.
Finding run_first_stage(const w::Program& program, const Graph& graph, const Settings& settings,
                        Interpretation known, const Deadline& deadline);

// For forward and backward passes in turn; by default in polyhedra with grids.
Forward two_way_analysis(const Graph& graph, const Settings& settings);

}  // namespace polycert
