// The parts of a report that speak of a `.w` program's text.
#pragma once

#include "analyzer/engines/forward.hpp"
#include "analyzer/engines/vocabulary.hpp"
#include "analyzer/frontend/while/program.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// The statement that a cut belongs to.
const w::Statement& statement_at(const w::Program& program, const Cut& cut);

std::vector<Invariant> describe_invariants(const w::Program& program, const Graph& graph,
                                           const Interpretation& invariants);

// `texts` has what holds before each statement, then at the end.
std::vector<Point> points_of(const w::Program& program, const std::vector<std::string>& texts);

// Runs `forward` again. Where its known invariants say more than the domain can, they are shown
// too.
std::vector<Point> annotate(const w::Program& program, const Graph& graph, Forward forward,
                            const Deadline& deadline);

// Replays inputs that fail a check.
Counterexample describe_run(const w::Program& program, const std::vector<Integer>& inputs);

}  // namespace polycert
