// Which unreachable assertions deserve a warning.
//
// A check such as `assert false` or `reach_error()` says that its place is never reached, so being
// unreachable is its proof. It is vacuous only if the condition that guards it is never evaluated.
#pragma once

#include "analyzer/frontend/c/translation.hpp"
#include "analyzer/frontend/while/program.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Marks these checks in the report, and warns of them.
void add_unreachable(const w::Program& program, const std::vector<Check>& checks, Report& report);

// The C assertions of which no copy is evaluated. `lowered` are the checks of the `.w` program.
std::vector<c::Location> unreachable_in_c(const std::vector<CheckResult>& lowered,
                                          const c::Translation& translation);

}  // namespace polycert
