// How many cores this process may use.
#pragma once

#include <cstddef>

namespace polycert {

// Those of its affinity mask, or fewer where its control group has a quota. At least 1.
std::size_t usable_cores();

}  // namespace polycert
