// Which C files make up a program, and how to read them.
#pragma once

#include <string>
#include <vector>

#include "analyzer/ir/check.hpp"

namespace polycert::c {

struct Unit {
  std::string path;
  std::string text_path;           // Where its text is read, if not at `path`.
  std::vector<std::string> flags;  // For Clang, which is given them as they are.

  void fields(auto& wire) { wire(path, text_path, flags); }
};

struct Options {
  std::vector<Unit> units;
  std::vector<std::string> entries{"main"};
  bool repeats = false;  // The entries are called any number of times, in any order.
  std::string target;    // A triple; empty for this machine.
  bool is_ilp32 = false;
  bool allocation_can_fail = true;
  std::vector<CheckKind> left_out;

  void fields(auto& wire) {
    wire(units, entries, repeats, target, is_ilp32, allocation_can_fail, left_out);
  }
};

}  // namespace polycert::c
