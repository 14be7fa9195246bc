// A report as one line of JSON.
#pragma once

#include "analyzer/report/report.hpp"

namespace polycert {

// The values of variables are strings, since they may not fit a reader's numbers.
std::string to_json(const Report& report);

}  // namespace polycert
