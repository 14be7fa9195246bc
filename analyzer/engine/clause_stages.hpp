// The stages that use the solver, cheapest first, each for the checks that are still open.
#pragma once

#include "analyzer/engine/conclusion.hpp"
#include "analyzer/engine/search/search.hpp"
#include "analyzer/engine/settings.hpp"

namespace polycert {

// Turns a derivation into evidence for the original input, if it can.
using Witness = std::function<std::optional<Refutation>(Derivation, const Deadline&)>;

// What a program offers beyond its clauses: it can be run, and has a graph.
// Horn clauses leave these empty.
struct Execution {
  Confirm confirm;
  std::function<Finding(std::uint64_t statements, const Deadline&)> run_randomly;
  // For the counting loops that the general stages leave open.
  using Prove = std::function<Finding(const Deadline&)>;
  Prove by_rates;
  Prove by_enumeration;
};

// A check with no query in `system` counts as proved.
void escalate(const ClauseSystem& system, std::size_t checks, const Witness& witness,
              const Settings& settings, const Deadline& deadline, Conclusion& conclusion,
              const Execution& execution = {});

// The checks that no query stands for.
Finding trivial_checks(const ClauseSystem& system, std::size_t checks);

}  // namespace polycert
