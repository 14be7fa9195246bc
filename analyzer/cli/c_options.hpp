// The command line's part that applies to C files only.
#pragma once

#include <string>
#include <vector>

namespace polycert {

struct COptions {
  std::vector<std::string> checks;  // Names of kinds; all of them if empty.
  std::string entry = "main";
  std::string data_model = "lp64";
  std::vector<std::string> include_folders;
  std::vector<std::string> definitions;

  bool operator==(const COptions&) const = default;
};

}  // namespace polycert
