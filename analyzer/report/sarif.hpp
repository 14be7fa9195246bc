// Reports as a SARIF 2.1.0 log, for code-scanning services and editors.
#pragma once

#include "analyzer/report/report.hpp"

namespace polycert {

// One run. A failed check is an error with its counterexample as a code flow, and an open one a
// warning. What is not about a check is a notification.
std::string to_sarif(const std::vector<Report>& reports, const std::string& version);

}  // namespace polycert
