// All the files of a call, each in a process of its own, so that none can stop the others.
#pragma once

#include "analyzer/cli/options.hpp"

namespace polycert {

// Prints the reports in the order of the files, and gives the exit status.
int verify_all(const Options& options);

}  // namespace polycert
