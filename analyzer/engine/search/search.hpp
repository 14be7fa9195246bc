// The search for counterexamples. Nothing here throws OutOfTime: past the deadline it finds
// nothing.
#pragma once

#include "analyzer/frontend/while/program.hpp"
#include "analyzer/ir/regions.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

// `quick` gives up after a fixed, small amount of work. `thorough` shares out the time to its
// deadline, and starts afresh on each call, so one long call finds more than several short ones.
enum class Effort : std::uint8_t { quick, thorough };

// Whether a sketch of a derivation leads to a failing run of the program. A sketch may have any
// values for the cells of arrays, and leave out the middle rounds of a loop: a run can be longer
// than any derivation that fits in memory. `inputs_of` follows sketches too.
using Confirm = std::function<bool(const Derivation&, const Deadline&)>;

// A derivation of any query, or a sketch that `confirm` accepted. The invariants must be inductive.
std::optional<Derivation> find_derivation(const ClauseSystem& system,
                                          const Interpretation& invariants, Effort effort,
                                          const Deadline& deadline, const Confirm& confirm = {});

// The inputs of the run that a derivation in `regions.system` stands for; nothing unless the
// interpreter confirms that they fail the check of its query.
std::optional<std::vector<Integer>> inputs_of(const w::Program& program, const Graph& graph,
                                              const Regions& regions, const Derivation& derivation,
                                              const Deadline& deadline);

struct FailingRun {
  Check check;
  std::vector<Integer> inputs;
};

// A statement takes some 20 ns.
constexpr std::uint64_t few_statements = 100'000;

// Seeded runs on boundary and random inputs, of about `statements` steps in all. One result for
// each check that failed, in the order in which they were found.
std::vector<FailingRun> random_runs(const w::Program& program, const Deadline& deadline,
                                    std::uint64_t statements = few_statements);

// Inputs that fail the same check, and are as few and as small as a short search can make them.
FailingRun shrink_inputs(const w::Program& program, FailingRun run, const Deadline& deadline);

}  // namespace polycert
