// The definitions in a harness: of what the program lacks, and of what calls its entries.
#pragma once

#include <set>

#include "analyzer/report/c_run.hpp"

namespace polycert {

struct HarnessCode {
  std::string text;
  bool calls_entries = false;             // And not just `main`.
  std::vector<const CRun::Taken*> unset;  // The inputs that it cannot supply.
};

// The text will follow that of the `included` units.
HarnessCode harness_code(const c::Translation& translation, const CRun& run, bool repeats,
                         const std::set<std::uint32_t>& included);

}  // namespace polycert
