// C definitions that make a compiled program take a failing run.
#pragma once

#include "analyzer/report/c_run.hpp"

namespace polycert {

struct Harness {
  std::string text;
  std::string command;              // That builds it.
  std::vector<std::string> limits;  // Why it may not fail.
};

// `flags` tell a compiler to read the program as the lowering did.
Harness harness_of(const c::Translation& translation, const CRun& run,
                   std::vector<std::string> flags, const std::string& program_path,
                   const std::string& harness_path);

// Whether `harness_of` wrote this text.
bool is_harness(std::string_view text);

}  // namespace polycert
