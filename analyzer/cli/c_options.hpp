// The command line's part that applies to C files only.
#pragma once

#include <string>
#include <vector>

#include "analyzer/cli/compiler_flags.hpp"

namespace polycert {

// One file of a program, with the flags that it alone has.
struct CUnit {
  std::string path;
  CompilerFlags flags;
};

struct COptions {
  std::vector<std::string> checks;  // Names of kinds; all of them if empty.
  std::vector<std::string> entries{"main"};
  bool repeats = false;
  std::string data_model = "lp64";
  std::string target;  // Empty for this machine.
  bool allocation_never_fails = false;
  CompilerFlags flags;  // For every unit, after its own.

  // The names of the kinds that `checks` leaves out.
  std::vector<std::string> omitted_kinds() const;
  bool operator==(const COptions&) const = default;
};

}  // namespace polycert
