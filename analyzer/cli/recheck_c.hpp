// `verify --recheck` on C, whose certificate speaks of a lowered program.
#pragma once

#include "analyzer/cli/options.hpp"

namespace polycert {

// `bytes` are the source before decoding. Throws InputError and FileError.
void recheck_c(Report& report, std::string_view bytes, const Options& options,
               const Deadline& deadline);

}  // namespace polycert
