// The C files that make up one program: those of `--link`, or of a compilation database.
#pragma once

#include "analyzer/cli/c_options.hpp"
#include "analyzer/ir/check.hpp"

namespace polycert {

struct Project {
  std::string name;          // The first unit, or the file that is refused.
  std::vector<CUnit> units;  // Each file once.
  std::vector<std::string> databases;
  std::vector<std::string> notes;
  std::optional<Message> refusal;
};

bool is_database(const std::string& path);

// `paths` are C files and databases.
Project read_project(const std::vector<std::string>& paths);

}  // namespace polycert
