// A C file that makes a compiled program take a failing run, and the command that builds it.
#pragma once

#include "analyzer/frontend/c/options.hpp"
#include "analyzer/report/c_run.hpp"

namespace polycert {

struct Harness {
  std::string text;
  std::string command;              // That builds it.
  std::vector<std::string> limits;  // Why it may not fail.
};

// `options` are those of the lowering.
Harness harness_of(const c::Translation& translation, const CRun& run, const c::Options& options,
                   const std::string& path);

// Whether `harness_of` wrote this text.
bool is_harness(std::string_view text);

}  // namespace polycert
