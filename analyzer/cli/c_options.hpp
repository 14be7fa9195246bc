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

  // The names of the kinds that `checks` leaves out.
  std::vector<std::string> omitted_kinds() const;
  // As for a compiler.
  std::vector<std::string> preprocessor_flags() const;
  bool operator==(const COptions&) const = default;
};

}  // namespace polycert
