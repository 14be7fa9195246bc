// A report as one line of JSON.
#pragma once

#include "analyzer/report/report.hpp"

namespace polycert {

// The values of variables are strings, since they may not fit a reader's numbers.
std::string to_json(const Report& report);
// One array of such objects, each with the lines of its source.
std::string to_json_with_sources(const std::vector<Report>& reports);

}  // namespace polycert
