// The files that are written beside a report.
#pragma once

#include "analyzer/cli/options.hpp"

namespace polycert {

// Records in the report where the bytes went, or why they could not: that costs no verdict.
void emit(const Output& output, std::string_view bytes, Report& report);

}  // namespace polycert
