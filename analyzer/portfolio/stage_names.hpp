// The names that --only and --skip take.
#pragma once

#include <string>
#include <vector>

namespace polycert {

// Each once, in the order of the table.
std::vector<std::string> stage_names();

}  // namespace polycert
