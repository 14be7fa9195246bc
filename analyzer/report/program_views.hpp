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

// `program` is the source or its expansion, and `texts` has what holds before each of its
// statements, then at the end. The points are those of the source.
std::vector<Point> points_of(const w::Program& source, const w::Program& program,
                             const std::vector<std::string>& texts);

// Runs `forward` again. Where its known invariants say more than the domain can, they are shown
// too.
std::vector<Point> annotate(const w::Program& source, const w::Program& program, const Graph& graph,
                            Forward forward, const Deadline& deadline);

// Replays inputs that fail a check. Throws OutOfTime.
Counterexample describe_run(const w::Program& program, const std::vector<Integer>& inputs,
                            const Deadline& deadline = {});

}  // namespace polycert
