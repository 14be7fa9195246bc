#include "analyzer/audit/saved_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "analyzer/system/files.hpp"

namespace polycert::audit {

namespace {

bool holds(const std::string& path, const std::string& text) {
  std::error_code error;
  if (std::filesystem::file_size(path, error) != text.size()) return false;
  return access(path.c_str(), R_OK) == 0 && read_bytes(path, text.size()) == text;
}

}  // namespace

std::string save_file(const std::string& stem, const std::string& extension,
                      const std::string& text) {
  for (unsigned copy = 1;; ++copy) {
    std::string path =
        fmt::format("{}{}.{}", stem, copy == 1 ? "" : fmt::format("-{}", copy), extension);
    const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    const bool is_new = file.number() >= 0;
    if (!is_new && errno == EEXIST) {
      if (holds(path, text)) return path;
      continue;
    }
    if (is_new && file.write(text)) return path;
    const std::string cause = std::strerror(errno);
    if (is_new) unlink(path.c_str());
    throw FileError(fmt::format("cannot write {}: {}", path, cause));
  }
}

}  // namespace polycert::audit
