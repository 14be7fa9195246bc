#include "tests/support/shell.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace polycert::test {

namespace fs = std::filesystem;

std::string Outcome::last_line() const {
  const std::string text = out.substr(0, out.find_last_not_of('\n') + 1);
  return text.substr(text.rfind('\n') + 1);
}

bool Outcome::says(const std::string& text) const {
  return out.find(text) != std::string::npos || err.find(text) != std::string::npos;
}

Scratch::Scratch() {
  std::string name = fs::temp_directory_path() / "polycert-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("no temporary folder");
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void Scratch::write(const std::string& name, const std::string& bytes) const {
  fs::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << bytes;
}

std::string Scratch::read(const std::string& name) const { return read_file(path_ / name); }

Outcome Scratch::run(const std::string& command) const {
  const std::string line = "cd " + shell_quote(path_) + " && PATH=" + shell_quote(bin_dir()) +
                           ":$PATH && (" + command + "\n) </dev/null >.stdout 2>.stderr";
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".stdout"), read(".stderr")};
}

std::string read_file(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::string shell_quote(const std::string& word) {
  std::string result = "'";
  for (const char c : word) result += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return result + "'";
}

fs::path source_dir() { return POLYCERT_SOURCE_DIR; }
fs::path bin_dir() { return POLYCERT_BIN_DIR; }

std::optional<fs::path> shared_dir(const std::string& relative) {
  const fs::path path = source_dir().parent_path() / "shared" / relative;
  if (fs::exists(path)) return path;
  skip("../shared/" + relative + " is absent");
  return std::nullopt;
}

std::vector<fs::path> files_under(const fs::path& folder, const std::string& extension) {
  std::vector<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == extension) files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace polycert::test
