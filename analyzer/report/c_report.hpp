// The report on a lowered program, rewritten to speak of the C.
#pragma once

#include "analyzer/frontend/text/source.hpp"
#include "analyzer/report/c_run.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Throws an error in the `.w` program again, at its place in the C.
[[noreturn]] void refuse_in_c(const c::Translation& translation, const InputError& error);

// `source` is the first unit's. `runs` are the failing runs that were found, whether they count or
// not.
Report in_terms_of_c(Report lowered, std::string source, const c::Translation& translation,
                     std::size_t unit_count, const CRuns& runs);

}  // namespace polycert
