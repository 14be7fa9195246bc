// The report on a lowered program, rewritten to speak of the C.
#pragma once

#include "analyzer/report/c_run.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Of a position in the `.w` program; none if it is none.
Position position_in_c(const c::Translation& translation, Position at);

// `runs` are the failing runs that were found, the doubtful ones too.
Report in_terms_of_c(Report lowered, std::string source, const c::Translation& translation,
                     const CRuns& runs);

}  // namespace polycert
