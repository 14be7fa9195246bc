// `verify precondition`: what must hold at the start for a run to reach the program's end.
#pragma once

#include "analyzer/cli/options.hpp"

namespace polycert {

// The report has its source. Its verdict is `safe` for an answer, and `unknown` where the time ran
// out before there was more to say than `true`. Throws InputError.
void find_precondition(Report& report, const Options& options, const Deadline& deadline);

}  // namespace polycert
