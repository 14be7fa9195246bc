// The files that are written beside a report.
#pragma once

#include "analyzer/cli/options.hpp"

namespace polycert {

// Records in the report where the bytes went, or why they could not: that costs no verdict.
void emit(const Output& output, std::string_view bytes, Report& report);

struct Contents {
  Output output;
  std::string_view bytes;
};
// For files that are of use only together: if one cannot be written, none is replaced.
void emit_together(std::vector<Contents> files, Report& report);

// A certificate or a harness stays in place when a run has none to write. This says so.
void note_stale_outputs(const Options& options, Report& report);

}  // namespace polycert
