// Running the helper that lowers C.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/frontend/c/translation.hpp"

namespace polycert {

// Lowers the report's source as `options.c` says. Nothing, and a note, if the time runs out.
// Throws InputError and FileError; for an error in a header, the report becomes the header's.
std::optional<c::Translation> lower_c(Report& report, const Options& options,
                                      const Deadline& deadline);

}  // namespace polycert
