#include "trusted/z3/export.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "trusted/base/text.hpp"

namespace certcheck {

namespace {

namespace fs = std::filesystem;

// The end of an exported file's first line.
constexpr std::string_view kMark = "unsat if it holds";

std::string file_for(const Obligations& obligations, size_t index, const std::string& folder) {
  const std::string_view kind = obligations[index].is_required ? "invariant" : "check";
  return fmt::format("{}/{:06}-{}.smt2", folder, index + 1, kind);
}

[[noreturn]] void cannot_write(const std::string& path, std::string_view reason) {
  throw Refusal{{fmt::format("{}: error: cannot write the file: {}", path, reason)}};
}

bool is_earlier_export(const std::string& path) {
  std::ifstream file(path);
  std::string first_line;
  std::getline(file, first_line);
  return first_line.starts_with("; ") && first_line.ends_with(fmt::format(": {}", kMark));
}

// A link is never an earlier export, wherever it leads.
bool may_be_written(const std::string& path) {
  std::error_code shows_in_the_write;
  const fs::file_status status = fs::symlink_status(path, shows_in_the_write);
  if (!fs::exists(status)) return true;
  if (!fs::is_regular_file(status)) return false;
  return fs::is_empty(path, shows_in_the_write) || is_earlier_export(path);
}

void write_file(const std::string& path, const std::string& text) {
  std::ofstream file(path);
  file << text;
  file.close();
  if (file.fail()) cannot_write(path, std::strerror(errno));
}

}  // namespace

void export_obligations(const Obligations& obligations, const Source& source,
                        const std::string& folder, Solver& solver) {
  for (size_t index = 0; index < obligations.size(); ++index) {
    const std::string path = file_for(obligations, index, folder);
    if (!may_be_written(path)) cannot_write(path, "it exists, and certcheck did not export it");
  }
  std::error_code shows_in_the_write;
  fs::create_directories(folder, shows_in_the_write);

  for (size_t index = 0; index < obligations.size(); ++index) {
    const Obligation& obligation = obligations[index];
    Query query;
    query.facts = facts_of(obligation.path);
    for (const Goal& goal : obligation.goals) query.goals.push_back(goal.formula);
    const std::string comment = printable(source.locate(obligation.at, kMark));
    write_file(file_for(obligations, index, folder), solver.script(query, comment));
  }
}

}  // namespace certcheck
