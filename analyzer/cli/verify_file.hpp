// One file, from its path to its report and certificate.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// What is known of a file before it is read.
Report blank_report(const std::string& path, const Options& options);

// Bad input gives a report too.
Report verify_file(const std::string& path, const Options& options);

}  // namespace polycert
