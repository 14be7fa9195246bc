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

std::vector<std::string> COptions::preprocessor_flags() const {
  std::vector<std::string> flags;
  flags.reserve(include_folders.size() + definitions.size());
  for (const std::string& folder : include_folders) flags.push_back("-I" + folder);
  for (const std::string& definition : definitions) flags.push_back("-D" + definition);
  return flags;
}

}  // namespace polycert
