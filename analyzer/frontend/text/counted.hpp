// "1 check", "2 checks".
#pragma once

#include <string>

namespace polycert {

inline std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

}  // namespace polycert
