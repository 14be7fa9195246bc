#include "analyzer/cli/c_options.hpp"

#include <algorithm>

#include "analyzer/ir/check.hpp"

namespace polycert {

std::vector<std::string> COptions::omitted_kinds() const {
  std::vector<std::string> kinds;
  for (const char* kind : check_kind_names) {
    if (!checks.empty() && std::ranges::count(checks, kind) == 0) kinds.emplace_back(kind);
  }
  return kinds;
}

}  // namespace polycert
