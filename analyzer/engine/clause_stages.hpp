// The stages that use the solver, cheapest first, each for the checks that are still open.
#pragma once

#include "analyzer/engine/conclusion.hpp"
#include "analyzer/engine/settings.hpp"

namespace polycert {

// Turns a derivation into evidence for the original input, if it can.
using Witness = std::function<std::optional<Refutation>(const Derivation&, const Deadline&)>;

// A check with no query in `system` counts as proved.
void escalate(const ClauseSystem& system, std::size_t checks, const Witness& witness,
              const Settings& settings, const Deadline& deadline, Conclusion& conclusion);

// The checks that no query stands for.
Finding trivial_checks(const ClauseSystem& system, std::size_t checks);

}  // namespace polycert
