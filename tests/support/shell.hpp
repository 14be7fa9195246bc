// What end-to-end tests need: a scratch folder, and the built programs run as a user runs them.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/skip.hpp"

namespace polycert::test {

// Of both programs.
enum ExitStatus { kSafe, kUnsafe, kUnknown, kRefused, kInvalid };

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  std::string last_line() const;
  bool says(const std::string& text) const;
};

// A temporary folder, removed with its contents.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  const std::filesystem::path& path() const { return path_; }
  void write(const std::string& name, const std::string& bytes) const;
  std::string read(const std::string& name) const;
  // Runs a shell command in this folder, with the built programs first on PATH.
  Outcome run(const std::string& command) const;

 private:
  std::filesystem::path path_;
};

std::string read_file(const std::filesystem::path& path);
std::string shell_quote(const std::string& word);
std::filesystem::path source_dir();
std::filesystem::path bin_dir();
// ../shared/RELATIVE; where it is absent, gives nothing and skips the current test case.
std::optional<std::filesystem::path> shared_dir(const std::string& relative);
// The files below a folder that have this extension, sorted.
std::vector<std::filesystem::path> files_under(const std::filesystem::path& folder,
                                               const std::string& extension);

}  // namespace polycert::test
