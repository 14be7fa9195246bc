// Running the helper that lowers C.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/frontend/c/options.hpp"
#include "analyzer/frontend/c/translation.hpp"

namespace polycert {

// What the helper is asked. Throws FileError.
c::Options request_for(const std::vector<CUnit>& units, const COptions& options);

// Lowers the report's source, which was `bytes` before decoding, and the rest of its project.
// Nothing, and a note, if the time runs out. Throws InputError and FileError; for an error in
// another file, the report becomes that file's.
std::optional<c::Translation> lower_c(Report& report, std::string_view bytes,
                                      const Options& options, const Deadline& deadline);

}  // namespace polycert
