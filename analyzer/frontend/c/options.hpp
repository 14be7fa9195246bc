// How to read a C file.
#pragma once

#include <string>
#include <vector>

#include "analyzer/ir/check.hpp"

namespace polycert::c {

struct Options {
  std::string path;
  std::string text_path;  // Where its text is read, if not at `path`.
  std::string entry = "main";
  bool is_ilp32 = false;
  std::vector<CheckKind> left_out;
  std::vector<std::string> preprocessor;  // -I and -D arguments.
};

}  // namespace polycert::c
